format: 1
name: demo
groups:
  current:
    fields:
      a: { at: 504h, type: u16 }
      b: { at: 1.5, type: u16, scale: 0.1V }
      c: { at: 10 500, type: u16, scale: 1e-40 }
      d: { at: 1234567890123456789012345678901234567890, type: u16 }
