# error: `limit` cannot be written
format: 1
name: meter
groups:
  main:
    fields:
      limit: { at: 0, type: u16, table: input, write: free }
