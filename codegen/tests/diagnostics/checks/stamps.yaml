# error: `stamp` does not apply to a value that is not a time
# error: `stamp` does not apply to a field that is not directly in a `whole` group
format: 1
name: meter
groups:
  main:
    fields:
      count:   { at: 0, type: u16, stamp: true }
      changed: { at: 1, type: time_t, stamp: true }
