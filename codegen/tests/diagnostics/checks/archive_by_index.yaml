# error: the newest row of this archive cannot be found
# error: `seek` never writes `$index`
# error: there is no field `kind`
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
    rows: { first: 1 }
    seek: [{ write: { cursor: 1 } }]
    marks: { kind: 1 }
    window: { at: 100 }
