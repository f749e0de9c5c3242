# shows: driver groups writes
format: 1
name: meter
groups:
  current:
    fields:
      phases:
        repeat: 2
        stride: 3
        fields:
          voltage: { at: 0, type: u16 }
          tariffs: { repeat: 2, stride: 1, fields: { limit: { at: 1, type: u16, write: free } } }
