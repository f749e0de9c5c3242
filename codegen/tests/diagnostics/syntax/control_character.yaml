format: 1
name: demo
doc: a[31mb
