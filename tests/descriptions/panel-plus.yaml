format: 1
name: panel-plus
extends: panel.yaml
byte_order: CDAB
groups:
  volumes:
    fields:
      small: null
      second: { at: 30004, type: i32 }
