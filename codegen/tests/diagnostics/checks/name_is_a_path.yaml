# error: `../meter` cannot be the model's name
format: 1
name: ../meter
groups:
  main:
    fields:
      level: { at: 0, type: u16 }
