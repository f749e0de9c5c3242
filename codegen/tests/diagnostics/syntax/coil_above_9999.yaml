format: 1
name: demo
numbering: modicon
groups:
  current:
    fields:
      valve: { at: 010001, type: bool }
