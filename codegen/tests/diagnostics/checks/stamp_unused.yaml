# warning: `changed` is never stamped
format: 1
name: meter
groups:
  main:
    whole: true
    fields:
      changed: { at: 0, type: time_t, stamp: true }
