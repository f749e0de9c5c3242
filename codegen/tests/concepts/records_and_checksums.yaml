# shows: types
format: 1
name: meter
types:
  reading: { variants: { none: { tag: 0 }, count: { tag: 1, type: i16 } } }
  entry:
    checksum: crc16
    record: { kind: u8, spare: { type: u8, reserved: true }, value: { type: reading, tag: kind } }
  band:
    checksum: crc32
    record: { low: { type: u16, range: [0, 9], no_value: 0xFFFF } }
groups:
  current:
    fields:
      latest: { at: 0, type: entry }
      band: { at: 3, type: band, write: free }
