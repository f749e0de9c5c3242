# error: `other` names both a field and a group
# error: there are two fields called `level`
format: 1
name: meter
groups:
  main:
    fields:
      level: { at: 0, type: u16 }
      other: { at: 1, type: u16 }
# A field is named without its group.
  other:
    fields:
      level: { at: 2, type: u16 }
