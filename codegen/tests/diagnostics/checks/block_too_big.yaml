# error: `main` is too big for one request
format: 1
name: meter
link: { max_registers: 32 }
groups:
  main:
    whole: true
    fields:
      first: { at: 0, type: u16 }
      last:  { at: 40, type: u16 }
