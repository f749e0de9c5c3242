# error: `phases[1].voltage` overlaps `phases[0].current`
format: 1
name: meter
groups:
  main:
    fields:
      phases:
        repeat: 3
        stride: 2
        fields:
          voltage: { at: 0, type: f32 }
          current: { at: 2, type: f32 }
