# error: reading `mode` would clear `events` without returning it
format: 1
name: meter
groups:
  main:
    fields:
      events: { at: 0, type: u8, byte: high, clears: true }
# The other half of the same register.
  other:
    fields:
      mode: { at: 0, type: u8 }
