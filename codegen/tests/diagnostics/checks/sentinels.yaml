# error: this `no_value` does not suit the field's type
# error: this `no_value` does not suit the field's type
# error: this `no_value` does not suit the field's type
# error: this `no_value` does not suit the field's type
# error: this `no_value` does not suit the field's type
# warning: 0xFFFFFFFF is compared as a number, not as bits
format: 1
name: meter
groups:
  main:
    fields:
      a: { at: 0, type: i16, no_value: [0x8000, 0x10000] }
      b: { at: 1, type: u16, no_value: nan }
      c: { at: 2, type: string, length: 4, no_value: none }
      d: { at: 4, type: time_t, no_value: 0 }
      e: { at: 6, type: f32, no_value: 0xFFFFFFFF }
      f: { at: 8, type: bool, no_value: 1 }
