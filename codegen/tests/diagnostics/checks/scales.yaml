# error: `scale` cannot be 0
# error: `scale` and `offset` have too many digits to be exact
# error: `offset` does not apply to a field with `scale_by`
format: 1
name: meter
groups:
  main:
    fields:
      a:     { at: 0, type: u16, scale: 0 }
      b:     { at: 1, type: u16, scale: 0.000000000001, offset: 100000000 }
      c:     { at: 2, type: u16, scale_by: power, offset: 1 }
      power: { at: 3, type: i16 }
