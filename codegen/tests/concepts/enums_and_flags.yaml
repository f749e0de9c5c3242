# shows: types serialize
format: 1
name: meter
types:
  unit: { base: u8, enum: { litres: { value: 0, unit: l }, cubic_metres: { value: 1, unit: m3, doc: The default } } }
  alarms: { flags: { leak: 0, burst: { bit: 9, doc: A pipe has burst } } }
groups:
  current:
    fields:
      unit: { at: 0, type: unit }
      alarms: { at: 1, type: alarms }
