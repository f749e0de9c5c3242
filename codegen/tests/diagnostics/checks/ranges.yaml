# error: the limit 70000 does not fit this `u16`
# error: the limit 0.5 does not fit this `u16`
# error: no value is from 10 to 1
format: 1
name: meter
groups:
  main:
    fields:
      a: { at: 0, type: u16, write: free, range: [0, 70000] }
      b: { at: 1, type: u16, write: free, range: [0.5, null] }
      c: { at: 2, type: f32, write: free, range: [10, 1] }
