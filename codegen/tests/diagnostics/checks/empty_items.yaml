# error: the type `mode` is empty
# error: the type `padding` is empty
# error: the type `nothing` is empty
# error: `main` has no fields
# error: the command `idle` does nothing
format: 1
name: meter
types:
  mode:    { enum: {} }
  padding: { record: { unused: { type: u16, reserved: true } } }
  nothing: { variants: { none: { tag: 0 } } }
groups:
  main: { fields: {} }
commands:
  idle: { steps: [] }
