# shows: groups reads
format: 1
name: meter
extends: plain.yaml
byte_order: CDAB
groups: { current: { fields: { limit: null, flow: { at: 2, type: f32 } } } }
