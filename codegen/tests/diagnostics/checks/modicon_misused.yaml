# error: 20001 is not an address
# error: 40000 is not an address
# error: 40001 is not in the input table
# error: `relay` is read as bits and written as registers
format: 1
name: meter
numbering: modicon
groups:
  main:
    fields:
      a:     { at: 20001, type: u16 }
      b:     { at: 40000, type: u16 }
      c:     { at: 40001, type: u16, table: input }
      relay: { at: 1, type: bool, write: free, write_at: 40010 }
