# warning: no field can be read freely to settle a late reply
format: 1
name: meter
groups:
  main:
    fields:
      pulses: { at: 0, type: u16, clears: true }
