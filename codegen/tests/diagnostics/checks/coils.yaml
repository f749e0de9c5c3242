# error: the coil table cannot hold `u16`
# error: `bit` does not apply to a single bit
# error: `door` cannot be written
format: 1
name: meter
groups:
  main:
    fields:
      count: { at: 0, type: u16, table: coil }
      relay: { at: 1, type: bool, table: coil, bit: 3 }
      door:  { at: 0, type: bool, table: discrete, write: free }
