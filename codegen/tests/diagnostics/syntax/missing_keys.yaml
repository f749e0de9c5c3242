groups:
  current:
    fields:
      flow: { type: u16 }
      phase: { repeat: 3, fields: { volts: { at: 1, type: u16 } } }
