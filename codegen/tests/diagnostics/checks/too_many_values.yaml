# error: the description has more than 100000 values
format: 1
name: meter
groups:
  main:
    fields:
      outer:
        repeat: 30000
        stride: 1
        fields:
          inner:
            repeat: 30000
            stride: 1
            fields:
              count: { at: 0, type: u16 }
