# error: there is no bit 16 here
# error: `bits` is the wrong way round
# error: 12 bits are too many for `u8`
# error: this field has both `bit` and `byte`
# error: `bits` does not apply to `f32`
format: 1
name: meter
groups:
  main:
    fields:
      a: { at: 0, type: bool, bit: 16 }
      b: { at: 1, type: u16, bits: [7, 4] }
      c: { at: 2, type: u8, bits: [0, 11] }
      d: { at: 3, type: bool, bit: 1, byte: high }
      e: { at: 4, type: f32, bits: [0, 3] }
