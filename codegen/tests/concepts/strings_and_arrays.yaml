# shows: groups serialize
format: 1
name: meter
groups:
  current:
    fields:
      owner: { at: 0, type: string, length: 8, encoding: cp866 }
      tag: { at: 4, type: string, length: 3, one_per_register: true }
      key: { at: 7, type: bytes, length: 4 }
      history: { at: 9, type: u16, count: 40 }
