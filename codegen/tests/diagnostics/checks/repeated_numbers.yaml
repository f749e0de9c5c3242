# error: `auto` has the same value as `manual`
# error: `burst` has the same bit as `leak`
# error: `large` has the same tag as `small`
format: 1
name: meter
types:
  mode:
    enum:
      manual: 1
      auto: { value: 1, doc: By the clock }
  events: { flags: { leak: 3, burst: 3 } }
  amount:
    variants:
      small: { tag: 1, type: u16 }
      large: { tag: 1, type: u32 }
groups:
  main:
    fields:
      level: { at: 0, type: u16 }
