# error: a level cannot be called `free`
# error: the level `service` includes itself
# error: there is no level `usr`
# error: `lapses_after` is out of range
format: 1
name: meter
groups:
  main:
    fields:
      level: { at: 0, type: u16 }
access:
  levels:
    free: { requires: nothing }
    user: { includes: service }
    service: { includes: user }
    factory: { includes: usr, lapses_after: 0s }
