format: 1
name: demo
groups:
  current:
    fields:
      flow: { at: 0, doc: very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very very long, tpye: u16, assumed: quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite quite so }
