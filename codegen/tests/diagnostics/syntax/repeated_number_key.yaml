format: 1
name: demo
link:
  exceptions:
    16: busy
    0x10: locked
