format: 1
name: demo
groups:
  current:
    fields:
      flow: { at: 0х47, type: u16 }
      level: { at: 0x4С, type: u16, offset: −40 }
