# error: a write of `a` cannot keep the rest of its block
# error: a write of `b` cannot keep the rest of its block
format: 1
name: meter
groups:
  main:
    whole: true
    fields:
      a: { at: 0, type: u16, write: free, read: false }
      b: { at: 1, type: u16, write: free, read: false }
