# A meter whose manual numbers registers 3xxxx and 4xxxx, and which takes short requests only.
format: 1
name: panel
link: { functions: [3, 4, 6, 16], max_registers: 4 }
numbering: modicon
write_function: 6
identity: { field: model, is: 0x1708 }
groups:
  volumes:
    fields:
      small: { at: 30001, type: u16 }
      first: { at: 30002, type: u32 }
      second: { at: 30004, type: u32 }
  setup:
    fields:
      model: { at: 40001, type: u16 }
      delay: { at: 40011, type: u16, write: free }
