# error: `stray` reaches into the block of `main`
format: 1
name: meter
groups:
  main:
    whole: true
    fields:
      first: { at: 0, type: u16 }
      last:  { at: 4, type: u16 }
# A gap in a block still belongs to it.
  other:
    fields:
      stray: { at: 2, type: u16 }
