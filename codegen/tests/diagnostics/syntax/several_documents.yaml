format: 1
name: demo
---
format: 1
name: other
