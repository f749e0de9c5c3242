format: 1
name: demo
groups:
  current:
    fields:
      level: { at: 0, type: u16, unit: % }
