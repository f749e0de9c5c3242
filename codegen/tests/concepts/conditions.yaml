# shows: groups reads
format: 1
name: meter
groups:
  current:
    fields:
      flow: { at: 0, type: f32, valid_when: { field: status, is: 0 } }
      status: { at: 2, type: u16 }
      firmware: { at: 3, type: u16 }
      peak: { at: 4, type: f32, when: { field: firmware, at_least: 4 } }
