format: 1
name: demo
tilte: Demo
link: { timeout: 1s, serial: { baud: 9600, stopbits: 1 } }
groups:
  current:
    fields:
      flow: { address: 0, tpye: u16 }
      level: { at: 1, type: u16, colour: red }
