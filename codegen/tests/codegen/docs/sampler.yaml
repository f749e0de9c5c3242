# One of each concept that the shipped meters lack.
format: 1
name: sampler
title: Sampler
link:
  functions: [1, 2, 3, 4, 5, 6, 16, 23]
numbering: modicon
types:
  day: { date: [day, month, year], base: bcd8 }
  mode: { base: u8, enum: { off: 0, on: 1 } }
  alarms: { flags: { low: 0, high: { bit: 15, doc: Too high } } }
  reading:
    variants:
      none: { tag: 0 }
      count: { tag: 1, type: i16 }
      level: { tag: 2, type: f32 }
  entry:
    checksum: crc16
    record:
      time: time_t
      kind: u8
      spare: { type: u8, reserved: true }
      value: { type: reading, tag: kind }
groups:
  switches:
    fields:
      relay: { at: 1, type: bool, write: free }
      door: { at: 10001, type: bool }
  measured:
    doc: What is measured
    fields:
      temperature: { at: 30001, type: i16, scale: 0.1, offset: -40, unit: °C, no_value: 0x8000 }
      energy: { at: 30002, type: u48, byte_order: CDAB, scale_by: power, unit: Wh }
      power: { at: 30005, type: i16 }
      ratio: { at: 30006, type: f32, byte_order: DCBA, no_value: nan }
      serial: { at: 30008, type: bcd32, byte_order: BADC }
      pulses: { at: 30010, type: u24 }
      phases:
        repeat: 2
        stride: 10
        doc: Each phase
        fields:
          voltage: { at: 30101, type: u16, scale: 0.01, unit: V, assumed: It is RMS. }
  settings:
    fields:
      mode: { at: 40001, type: mode, bits: [4, 7], write: free }
      heater: { at: 40001, type: bool, bit: 15, write: free }
      alarms: { at: 40002, type: alarms, clears: true }
      limit: { at: 40003, type: i16, range: [-10, 10], write: installer, write_at: 40103 }
      tag: { at: 40004, type: string, length: 3, one_per_register: true }
      key: { at: 40007, type: bytes, length: 4, first_byte: low }
      history: { at: 40009, type: u16, count: 2 }
      installed: { at: 40011, type: day }
      latest: { at: 40021, type: entry }
      row: { at: 40201, type: u16, write: free, internal: true }
      pin: { at: 40202, type: u16, write: free, internal: true, secret: true }
access:
  levels:
    installer:
      unlock: [{ write: { pin: $password } }, { wait: 50ms }, { expect: { field: door, is: true } }]
commands:
  erase: { level: installer, destroys: log, steps: [{ write: { row: 0xFFFF } }] }
archives:
  log:
    record: entry
    period: 30min
    rows: { newest_first: true }
    seek: [{ write: { row: $index } }]
    window: { at: 40301 }
