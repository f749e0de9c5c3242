# error: `repeat` cannot be 0
# error: `stride` cannot be 0
# error: `sets` does not apply to a field in a repeat
format: 1
name: meter
groups:
  main:
    fields:
      ports:
        repeat: 0
        stride: 0
        fields:
          address: { at: 0, type: u16, write: free, sets: address }
