# error: `pulses` gives no unit
# error: `code` has the wrong type for this
# error: `unit` does not apply to a field with `unit_from`
format: 1
name: meter
types:
  volume_unit:
    enum:
      litres: { value: 0, unit: l }
      pulses: 1
groups:
  main:
    fields:
      a:    { at: 0, type: f32, unit_from: unit }
      b:    { at: 2, type: f32, unit_from: code }
      c:    { at: 4, type: f32, unit_from: unit, unit: m3 }
      unit: { at: 6, type: volume_unit }
      code: { at: 7, type: u16 }
