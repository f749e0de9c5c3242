# shows: groups reads writes
format: 1
name: meter
groups:
  current:
    fields:
      relay: { at: 0, table: coil, type: bool, write: free }
      lamps: { at: 1, table: coil, type: bool, count: 4, write: free }
      door: { at: 0, table: discrete, type: bool }
      pressure: { at: 0, table: input, type: u16 }
