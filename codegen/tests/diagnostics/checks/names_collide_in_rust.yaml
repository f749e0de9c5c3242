# error: two items called `status` get the same name in Rust
# error: `flowRate` and `flow_rate` get the same name in Rust
# error: `limit` and `set_limit` get the same name in Rust
# error: `ON` and `on` get the same name in Rust
format: 1
name: meter
types:
  status: { enum: { on: 1, ON: 2 } }
groups:
  status:
    fields:
      state: { at: 0, type: status }
      flow_rate: { at: 1, type: u16 }
      flowRate: { at: 2, type: u16 }
      limit: { at: 3, type: u16, write: free }
commands:
  set_limit: { steps: [{ write: { limit: 5 } }] }
