# error: the date `no_day` lacks `day`
# error: the date `twice` has `month` twice
# error: the date `no_hour` lacks `hour`
# error: the date `long` has 13 parts
# error: `u32` cannot be the base of a date
format: 1
name: meter
types:
  no_day:  { date: [year, month] }
  twice:   { date: [year, month, day, hour, month] }
  no_hour: { date: [year, month, day, minute] }
  long:
    date: [year, month, day, unused, unused, unused, unused, unused, unused, unused, unused, unused, unused]
  wide:    { date: [year, month, day], base: u32 }
groups:
  main:
    fields:
      level: { at: 0, type: u16 }
