format: 1
name: demo
link: { serial: { parity: evn } }
byte_order: cdab
encoding: koi8-r
groups:
  current:
    byte_order: CDBA
    whole: maybe
    fields:
      flow: { at: 0, type: u16 }
