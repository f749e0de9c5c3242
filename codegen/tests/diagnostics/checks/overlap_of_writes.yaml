# error: a write of `limit` overlaps `delay`
format: 1
name: meter
groups:
  main:
    fields:
      delay: { at: 10, type: u16, write: free }
      limit: { at: 20, type: u32, write: free, write_at: 9 }
