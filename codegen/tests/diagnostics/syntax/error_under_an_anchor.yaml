format: 1
name: demo
groups:
  current:
    fields:
      a: &volts { at: 0, type: u16, unti: V }
      b: { <<: *volts, at: 1 }
      c: { <<: *volts, at: 2 }
