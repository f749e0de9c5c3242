format: 1
name: demo
extends: parents/nowhere.yaml
