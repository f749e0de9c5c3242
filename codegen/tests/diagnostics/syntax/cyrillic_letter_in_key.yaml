format: 1
name: demo
groups:
  current:
    fields:
      flow: { аt: 0, type: u16 }
