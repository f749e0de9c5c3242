format: 1
name: demo
response_time: 1s
groups:
  current:
    flow: { at: 0, type: u16 }
