# shows: lib driver groups reads profile serialize
format: 1
name: meter
groups:
  current:
    fields:
      volume: { at: 0, type: u32, unit: l, doc: The total, assumed: It never wraps. }
      limit: { at: 2, type: u16, range: [1, 100], write: free }
