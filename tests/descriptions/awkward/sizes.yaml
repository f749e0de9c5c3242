# The longest arrays, and the widest numbers.
format: 1
name: 2nd--std
link: { functions: [1, 3, 15, 16] }
types:
  least: { base: i64, enum: { least: -9223372036854775808, most: 9223372036854775807 } }
  most: { base: u64, enum: { most: 18446744073709551615 } }
groups:
  bus:
    fields:
      coils: { at: 0, table: coil, type: bool, count: 1968, write: free }
      bytes: { at: 0, type: u8, count: 246, write: free }
      blob: { at: 200, type: bytes, length: 246, write: free }
      least: { at: 400, type: least, write: free }
      most: { at: 404, type: most, write: free }
      wide: { at: 408, type: u64, range: [0, 18446744073709551615], write: free }
      huge: { at: 412, type: u64, scale: 1000, range: [0, 1e22], write: free }
      tiny: { at: 416, type: f64, range: [1e-20, 1e28], write: free }
      rows:
        repeat: 2
        stride: 40
        fields:
          slots: { repeat: 40, stride: 1, fields: { slot: { at: 500, type: bcd16 } } }
