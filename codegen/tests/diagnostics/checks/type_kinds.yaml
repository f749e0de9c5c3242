# error: the type `neither` needs one of `enum`, `flags`, `date`, `record` or `variants`
# error: the type `both` has both `enum` and `flags`
# error: `u16` is a built-in type
# error: `checksum` does not apply to `enum`
# error: `byte_order` does not apply to `date`
format: 1
name: meter
types:
  neither: { doc: Nothing }
  both:    { enum: { a: 1 }, flags: { b: 1 } }
  u16:     { enum: { a: 1 } }
  mode:    { enum: { a: 1 }, checksum: crc16 }
  day:     { date: [day, month, year], byte_order: CDAB }
groups:
  main:
    fields:
      level: { at: 0, type: u16 }
