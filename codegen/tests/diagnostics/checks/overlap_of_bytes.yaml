# error: `density` overlaps `volume`
format: 1
name: meter
addressing: bytes
groups:
  main:
    fields:
      volume:  { at: 79, type: f64 }
      density: { at: 83, type: f32 }
      carbon:  { at: 87, type: f32 }
