# error: `seek` cannot reach row 99999
format: 1
name: meter
types:
  row: { record: { time: time_t, total: f64 } }
groups:
  main:
    fields:
      cursor: { at: 0, type: u16, write: free }
      count:  { at: 1, type: u16 }
archives:
  hourly:
    record: row
    rows: { count: count }
    depth: 100000
    seek: [{ write: { cursor: $index } }]
    window: { at: 100 }
