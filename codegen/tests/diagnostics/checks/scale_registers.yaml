# error: there is no field `powr`
# error: `ratio` has the wrong type for this
# error: `far` is not read together with `c`
# error: `d` refers to itself
# error: `late` does not always exist
format: 1
name: meter
groups:
  main:
    fields:
      a:     { at: 0, type: u16, scale_by: powr }
      b:     { at: 1, type: u16, scale_by: ratio }
      c:     { at: 2, type: u16, scale_by: far }
      d:     { at: 3, type: u16, scale_by: d }
      e:     { at: 4, type: u16, scale_by: late }
      power: { at: 5, type: i16 }
      ratio: { at: 6, type: f32 }
      late:  { at: 8, type: i16, when: { field: far, at_least: 2 } }
# A scale register must be in the group of its value.
  other:
    fields:
      far: { at: 100, type: i16 }
