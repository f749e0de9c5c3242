# error: a variant cannot have the type `string`
# error: `large` is too big for the variants' `length`
# error: a field of the type `amount` needs a `tag`
# error: there is no field `knd`
# error: `kind` cannot be a tag
# error: the tag of `rare` does not fit `kind`
# error: `amount` can be used only within a record
format: 1
name: meter
types:
  amount: { variants: { rare: { tag: 300, type: u16 } } }
  text:   { variants: { name: { tag: 1, type: string } } }
  short:  { length: 2, variants: { large: { tag: 1, type: u32 } } }
  a: { record: { kind: u16, value: amount } }
  b: { record: { kind: u16, value: { type: amount, tag: knd } } }
  c: { record: { kind: f32, value: { type: amount, tag: kind } } }
  d: { record: { value: { type: amount, tag: kind }, kind: u8 } }
groups:
  main:
    fields:
      alone: { at: 0, type: amount }
