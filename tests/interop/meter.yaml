# A made-up meter with every table and every write function. peers.py has its registers.
format: 1
name: interop
link:
  serial: { baud: 9600, parity: none, stop_bits: 1 }
  functions: [1, 2, 3, 4, 5, 6, 15, 16, 23]

groups:
  measured:
    table: input
    fields:
      flow:        { at: 10, type: f32, example: 12.34 }
      volume:      { at: 12, type: u32, byte_order: CDAB, scale: 0.001, example: 305419.896 }
      temperature: { at: 14, type: i16, scale: 0.1, example: -12.5 }
      serial:      { at: 15, type: string, length: 6, example: AB-123 }
  settings:
    fields:
      limit:  { at: 100, type: u16, write: free, write_function: 6, example: 500 }
      weight: { at: 101, type: f32, write: free, write_function: 16, example: 2.5 }
      preset: { at: 103, type: u32, write: free, write_function: 23, example: 65538 }
  outputs:
    table: coil
    fields:
      valve: { at: 3, type: bool, write: free, write_function: 5, example: true }
      relay: { at: 4, type: bool, write: free, write_function: 15, example: false }
  contacts:
    table: discrete
    fields:
      cover:  { at: 7, type: bool, example: false }
      magnet: { at: 8, type: bool, example: true }
