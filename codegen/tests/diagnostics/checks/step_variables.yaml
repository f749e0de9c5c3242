# error: there is no variable `$pasword`
# error: `$local_time` cannot be written to `key`
# error: a password is written to `shown`, which can be read
# error: `$password` has no value here
# error: `$index` has no value here
format: 1
name: meter
groups:
  main:
    fields:
      key:   { at: 0, type: u32, write: free, secret: true }
      shown: { at: 2, type: u32, write: free }
access:
  levels:
    user:
      unlock:
        - write: { key: $pasword }
        - write: { key: $local_time }
        - write: { shown: $password }
  before_write:
    - write: { key: $password }
    - write: { shown: $index }
