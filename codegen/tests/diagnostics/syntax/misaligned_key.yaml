format: 1
name: demo
groups:
  current:
    doc: Now
   fields: {}
