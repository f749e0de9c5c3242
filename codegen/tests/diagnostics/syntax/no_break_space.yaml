format: 1
name: demo
groups:
  current:
    fields: {}
