# shows: access profile
format: 1
name: meter
types:
  entry: { record: { time: time_t, volume: u32 } }
groups:
  setup:
    fields:
      limit: { at: 0, type: u16, write: installer }
      pin: { at: 1, type: u16, write: free, internal: true, secret: true }
      row: { at: 2, type: u16, write: free, internal: true }
access:
  levels:
    installer:
      unlock: [{ write: { pin: $password } }, { wait: 50ms }]
      lock: [{ write: { pin: $wrong_password } }]
commands:
  erase: { level: installer, destroys: log, steps: [{ write: { row: 0xFFFF } }] }
archives:
  log: { record: entry, rows: { newest_first: true }, seek: [{ write: { row: $index } }], window: { at: 100 } }
