# error: `status` would be read twice, and the first read clears it
format: 1
name: meter
link: { max_registers: 4 }
groups:
  main:
    fields:
      before: { at: 0, type: u32, valid_when: { field: status, is: 0 } }
      status: { at: 2, type: u16, clears: true }
      after:  { at: 3, type: u32, valid_when: { field: status, is: 0 } }
