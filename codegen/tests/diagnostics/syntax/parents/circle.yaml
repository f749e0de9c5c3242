format: 1
name: circle
extends: ../extends_itself.yaml
