format: 1
name: demo
doc: !important read it slowly
