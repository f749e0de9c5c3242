format: 1
name: demo
groups:
  current:
    fields:
      flow: { at: 0, type: u16, scale: 0,1, offset: -0,1 }
link: { pause: 0,5s }
