# shows: driver writes
format: 1
name: meter
groups:
  current:
    fields:
      temperature: { at: 0, type: i16, scale: 0.1, offset: -40, range: [-20, 60.5], write: free }
      energy: { at: 1, type: u32, scale_by: power, range: [0, null], write: free }
      power: { at: 3, type: i16, no_value: 0x8000 }
