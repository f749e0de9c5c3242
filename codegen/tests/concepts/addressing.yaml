# shows: reads writes checks
format: 1
name: meter
link: { functions: [3, 4, 6, 16, 23], max_registers: 2 }
numbering: modicon
identity: { field: model, is: 0x1708 }
groups:
  setup:
    fields:
      model: { at: 30001, type: u16 }
      delay: { at: 40001, type: u16, write: free, write_function: 6 }
      limit: { at: 40002, type: u16, write: free, write_at: 40102 }
      span: { at: 40003, type: u32, write: free, write_function: 23 }
