# error: the record `row` has several times
# error: an archive that is sought by time needs a `period`
# error: `count` has the wrong type for this
# error: `$index` has no value here
format: 1
name: meter
types:
  row: { record: { start: time_t, end: time_t } }
groups:
  main:
    fields:
      cursor: { at: 0, type: u16, write: free }
      count:  { at: 1, type: u16 }
      first:  { at: 2, type: time_t }
archives:
  hourly:
    record: row
    bounds: { oldest: first, newest: count }
    seek: [{ write: { cursor: $index } }]
    window: { at: 100 }
