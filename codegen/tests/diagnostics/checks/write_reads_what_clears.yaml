# error: a write of `mode` cannot keep the rest of its register
format: 1
name: meter
groups:
  main:
    fields:
      events: { at: 0, type: u8, byte: high, clears: true }
      mode:   { at: 0, type: u8, write: free }
