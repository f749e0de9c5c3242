format: 1
name: demo
groups:
  current:
    fields:
      flow: { at: 010, type: u16, example: 007 }
      valve: { at: 00001, type: bool }
