# error: `scale` does not apply to `string`
# error: `length` does not apply to `u16`
# error: `byte` does not apply to `u32`
# error: `byte_order` does not apply to `u8`
# error: `encoding` does not apply to `bytes`
# error: `string` needs a `length`
# error: `first_byte` does not apply to a single byte
format: 1
name: meter
groups:
  main:
    fields:
      a: { at: 0, type: string, length: 2, scale: 0.1 }
      b: { at: 1, type: u16, length: 4 }
      c: { at: 2, type: u32, byte: low }
      d: { at: 4, type: u8, byte_order: DCBA }
      e: { at: 5, type: bytes, length: 2, encoding: cp866 }
      f: { at: 6, type: string }
      g: { at: 7, type: u8, first_byte: low }
