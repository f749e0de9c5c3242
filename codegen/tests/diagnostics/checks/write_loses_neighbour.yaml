# error: a write of `stop` cannot keep the rest of its register
# error: a write of `mode` cannot keep the rest of its register
format: 1
name: meter
groups:
  main:
    fields:
      start: { at: 0, type: bool, bit: 0, write: free, read: false }
      stop:  { at: 0, type: bool, bit: 1, write: free, read: false }
      nudge: { at: 1, type: i8, byte: high, write: free, relative: true }
      mode:  { at: 1, type: u8, write: free }
