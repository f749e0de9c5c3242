format: 1
extends: parents/sound.yaml
