format: 1
name: demo
groups:
  current:
    fields:
      flow: { at: 0, type: f32, range: [0,5, 1,5] }
