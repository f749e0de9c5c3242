format: 1
name: demo
doc: Note: read it slowly
