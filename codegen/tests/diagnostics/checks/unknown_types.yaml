# error: there is no type `uint32`
# error: there is no type `event_flag`
# error: there is no type `whatever`
format: 1
name: meter
types:
  event_flags: { flags: { leak: 0 } }
groups:
  main:
    fields:
      total:  { at: 0, type: uint32 }
      events: { at: 2, type: event_flag }
      other:  { at: 3, type: whatever }
