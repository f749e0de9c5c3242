# error: the value of `huge` does not fit the enum's base
# error: the bit of `leak` does not fit the flags' base
# error: `i16` cannot be the base of this type
format: 1
name: meter
types:
  size:   { base: u8, enum: { huge: 256 } }
  events: { flags: { leak: 0x80 } }
  signed: { base: i16, flags: { leak: 0 } }
groups:
  main:
    fields:
      level: { at: 0, type: u16 }
