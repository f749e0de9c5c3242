format: 1
name: demo
groups:
  current:
    fields:
      flow: { <<: common, at: 0, type: u16 }
