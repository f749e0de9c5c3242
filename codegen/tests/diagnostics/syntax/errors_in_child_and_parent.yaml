format: 1
name: demo
extends: parents/faulty.yaml
groups:
  current:
    fields:
      flow: { scael: 0.1 }
      levle: null
      extra: { type: u16 }
