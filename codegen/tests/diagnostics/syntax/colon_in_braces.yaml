format: 1
name: demo
groups:
  current:
    fields:
      flow: { at: 0, type: u16, doc: Note: slow }
