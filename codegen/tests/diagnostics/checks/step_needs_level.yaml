# error: this step writes `reset` without the level `service`
format: 1
name: meter
groups:
  main:
    fields:
      reset: { at: 0, type: u16, write: service }
access:
  levels:
    service: { requires: the seal broken }
commands:
  reset_totals:
    steps: [{ write: { reset: 1 } }]
