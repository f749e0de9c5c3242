# error: `alarm` overlaps `mode`
# error: `second` overlaps `first`
format: 1
name: meter
numbering: modicon
groups:
  main:
    fields:
      mode:   { at: 40001, type: u8, bits: [0, 3] }
      alarm:  { at: 40001, type: bool, bit: 3 }
      first:  { at: 40002, type: u8 }
      second: { at: 40002, type: u8, byte: low }
