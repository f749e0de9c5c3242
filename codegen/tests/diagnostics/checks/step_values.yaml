# error: this value cannot be written to `mode`
# error: this value cannot be written to `text`
# error: this value cannot be written to `kind`
# error: there is no field `knd`
# error: a record with a checksum cannot hold a variable
format: 1
name: meter
types:
  cursor: { checksum: crc16, record: { time: time_t, kind: u16 } }
groups:
  main:
    fields:
      mode:   { at: 0, type: u16, write: free, range: [0, 3] }
      text:   { at: 1, type: string, length: 4, write: free }
      cursor: { at: 3, type: cursor, write: free }
commands:
  go:
    steps:
      - write: { mode: 4 }
      - write: { text: 1234 }
      - write: { cursor: { kind: first } }
      - write: { cursor: { knd: 1 } }
      - write: { cursor: { time: $local_time } }
