# error: this type does not fit in 2 bits
# error: this type does not fit in 3 bits
format: 1
name: meter
types:
  mode:   { enum: { idle: 0, test: 4 } }
  events: { flags: { leak: 8 } }
groups:
  main:
    fields:
      mode:   { at: 0, type: mode, bits: [0, 1] }
      events: { at: 0, type: events, bits: [8, 10] }
