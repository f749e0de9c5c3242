# error: `voltage` cannot be read without function 4
format: 1
name: meter
link: { functions: [3, 16] }
groups:
  main:
    fields:
      voltage: { at: 0, type: f32, table: input }
      current: { at: 2, type: f32, table: input }
