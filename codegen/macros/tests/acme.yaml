format: 1
name: acme-200
groups:
  current:
    fields:
      volume: { at: 0, type: u32, unit: l }
      flow: { at: 2, type: u16, unit: l/h }
