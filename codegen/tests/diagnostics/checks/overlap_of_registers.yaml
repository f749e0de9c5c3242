# error: `calibration_b` overlaps `calibration_a`
format: 1
name: meter
groups:
  main:
    fields:
      calibration_a: { at: 7, type: f32 }
      calibration_b: { at: 8, type: f32 }
