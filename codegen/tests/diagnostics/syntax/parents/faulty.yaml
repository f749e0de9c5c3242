format: 1
name: demo
groups:
  current:
    fields:
      flow: { at: 0, type: u16, unti: m3 }
      level: { at: 1, type: u16 }
