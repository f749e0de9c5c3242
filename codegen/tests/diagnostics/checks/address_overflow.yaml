# error: `total` runs past the last address
# error: 400001 is not an address
# error: -1 is not an address
# error: `channels` runs past the last address
format: 1
name: meter
groups:
  main:
    fields:
      total: { at: 65533, type: u64 }
      far:   { at: 400001, type: u16 }
      below: { at: -1, type: u16 }
      channels:
        repeat: 100
        stride: 1000
        fields:
          count: { at: 0, type: u16 }
