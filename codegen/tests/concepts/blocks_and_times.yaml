# shows: groups reads writes
format: 1
name: meter
types:
  day: { date: [day, month, year], base: bcd8 }
groups:
  settings:
    whole: true
    fields:
      changed: { at: 0, type: time_t, stamp: true }
      due: { at: 2, type: day, write: free }
  events:
    fields:
      latched: { at: 8, type: u16, clears: true }
