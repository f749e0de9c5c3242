# error: the secret `password` is in a `whole` group
format: 1
name: meter
groups:
  main:
    whole: true
    fields:
      address:  { at: 0, type: u16, write: free }
      password: { at: 1, type: u32, write: free, sets: password }
