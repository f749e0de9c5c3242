# error: a date alone cannot tell this archive's records apart
format: 1
name: meter
types:
  day: { date: [day, month, year, unused] }
  row: { record: { date: day, total: f64 } }
groups:
  main:
    fields:
      cursor: { at: 0, type: u16, write: free }
      count:  { at: 1, type: u16 }
archives:
  hourly:
    record: row
    rows: { count: count }
    period: hour
    seek: [{ write: { cursor: $index } }]
    window: { at: 100 }
