# shows: groups
format: 1
name: meter
groups:
  current:
    fields:
      level: { at: 0, type: i16, scale: 0.1, no_value: [0x8000, 0x7FFF] }
      flow: { at: 1, type: f32, no_value: nan }
      label: { at: 3, type: string, length: 4, no_value: "" }
