format: 1
name: demo
groups:
  current:
    fields:
      flow:
      level:
        at:
        type: u16
        scale:
