# error: 9 to 2 is not a range
# error: this range ends in the middle of a register
format: 1
name: meter
addressing: bytes
readable: [{ from: 9, to: 2 }, { from: 1, to: 209 }]
groups:
  main:
    fields:
      level: { at: 0, type: u16 }
