format: 1
name: demo
link: { functions: 3 }
groups:
  current:
    fields:
      flow: u16
      level: { at: [1], type: u16, unit: [m], bits: [1, 2, 3] }
  other:
    fields:
      - at: 5
