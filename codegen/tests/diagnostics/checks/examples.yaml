# error: `a` cannot hold its example
# error: `b` cannot hold its example
# error: `c` cannot hold its example
# error: `d` cannot hold its example
# warning: the example of `e` is outside its range
format: 1
name: meter
types:
  mode: { enum: { manual: 0, auto: 1 } }
groups:
  main:
    fields:
      a: { at: 0, type: u8, example: 300 }
      b: { at: 1, type: u16, scale: 0.1, example: 6.85 }
      c: { at: 2, type: mode, example: atuo }
      d: { at: 3, type: bytes, length: 2, example: 0x1234 }
      e: { at: 4, type: u16, range: [1, 10], example: 11 }
