# error: `My Meter` cannot be the model's name
# error: `flow rate` cannot be a name
# error: `тotal` cannot be a name
# error: `_` cannot be a name
format: 1
name: My Meter
groups:
  main:
    fields:
      flow rate: { at: 0, type: u16 }
      тotal:     { at: 1, type: u16 }
      _:         { at: 2, type: u16 }
