format: 1
name: demo
groups:
  current:
    fields:
      flow: { at: 0, type: u16, doc: Flow, forward, averaged }
      key: { at: 1, type: u16, doc: A key, secret }
      mode: { at: 2, type: u16, doc: Mode, 0: off }
