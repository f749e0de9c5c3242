# error: `flow` and its status `status` cannot be read in one request
format: 1
name: meter
groups:
  main:
    fields:
      flow:   { at: 0, type: f32, valid_when: { field: status, is: 0 } }
      status: { at: 10, type: u16 }
