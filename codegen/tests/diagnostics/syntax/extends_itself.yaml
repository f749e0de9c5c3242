format: 1
name: demo
extends: parents/circle.yaml
