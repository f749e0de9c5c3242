# warning: the type `mode` is never used
# warning: `enable` is never read or written
# warning: the level `service` is never used
format: 1
name: meter
types:
  mode: { enum: { auto: 1 } }
groups:
  main:
    fields:
      level: { at: 0, type: u16 }
      enable: { at: 1, type: u16, write: free, read: false, internal: true }
access:
  levels:
    service: { requires: the seal broken }
