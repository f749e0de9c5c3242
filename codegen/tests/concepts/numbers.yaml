# shows: groups
format: 1
name: meter
groups:
  current:
    fields:
      pulses: { at: 0, type: u24 }
      balance: { at: 2, type: i48, byte_order: CDAB }
      ratio: { at: 5, type: f16 }
      serial: { at: 6, type: bcd32, byte_order: BADC }
      high: { at: 8, type: u8, byte: high }
      trim: { at: 8, type: i8, bits: [1, 4] }
      ready: { at: 8, type: bool, bit: 0 }
