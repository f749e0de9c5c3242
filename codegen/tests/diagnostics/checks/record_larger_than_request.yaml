# error: `row` is too big for one request
format: 1
name: meter
link: { max_registers: 4 }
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
    seek: [{ write: { cursor: $index } }]
    window: { at: 100 }
