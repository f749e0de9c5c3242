format: 1
name: demo
groups:
  current:
    fields:
      flow: { adress: 0, type: u16, descripton: The flow }
