# error: `code` has the wrong type for this
# error: there is no field `nw`
# error: `old` does not apply to `with`
format: 1
name: meter
types:
  row: { record: { time: time_t, code: u16, old: u16, new: u16 } }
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
    logs_changes:
      setting: code
      old: old
      new: nw
      with: { old: 0 }
