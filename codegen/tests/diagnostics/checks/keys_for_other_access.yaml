# error: `write_at` does not apply to a read-only field
# error: `b` can be neither read nor written
# error: `clears` does not apply to a write-only field
# error: `d` is a password, which is never read
format: 1
name: meter
groups:
  main:
    fields:
      a: { at: 0, type: u16, write_at: 100 }
      b: { at: 1, type: u16, read: false }
      c: { at: 2, type: u16, read: false, write: free, clears: true }
      d: { at: 3, type: u16, read: true, write: free, sets: password }
