# error: `last` cannot be in one block with the rest of `main`
format: 1
name: meter
addressing: bytes
groups:
  main:
    whole: true
    fields:
      first: { at: 0, type: u16 }
      last:  { at: 3, type: u16 }
