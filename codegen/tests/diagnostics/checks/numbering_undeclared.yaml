# warning: every address looks like 3xxxx or 4xxxx, but `numbering` is not given
format: 1
name: meter
groups:
  main:
    fields:
      voltage: { at: 30001, type: f32 }
      limit:   { at: 40001, type: u16 }
