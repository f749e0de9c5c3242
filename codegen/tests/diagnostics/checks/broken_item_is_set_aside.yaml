# error: there is no type `i17`
format: 1
name: meter
identity: { field: power.value, is: 3 }
types:
  exponent: { record: { value: i17 } }
groups:
  main:
    fields:
      power: { at: 0, type: exponent }
      total: { at: 1, type: u32, scale_by: power.value, when: { field: power.value, is: 1 } }
commands:
  reset: { destroys: power, steps: [{ write: { power: 0 } }] }
