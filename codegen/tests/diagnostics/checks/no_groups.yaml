# error: the description has no fields
format: 1
name: meter
groups: {}
