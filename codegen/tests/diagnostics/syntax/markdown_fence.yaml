```yaml
format: 1
name: demo
```
