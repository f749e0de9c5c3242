format: 2
name: demo
name: again
registers: []
