# error: the type `outer` contains itself
format: 1
name: meter
types:
  outer: { record: { inner: inner } }
  inner: { record: { count: u16, back: outer } }
groups:
  main:
    fields:
      value: { at: 0, type: outer }
