# error: `b` does not always exist
# error: `a` does not always exist
# error: `key` cannot be read
# error: `events` cannot be read without clearing something
format: 1
name: meter
groups:
  main:
    fields:
      a:      { at: 0, type: u16, when: { field: b, is: 1 } }
      b:      { at: 1, type: u16, when: { field: a, is: 1 } }
      c:      { at: 2, type: u16, when: { field: key, is: 1 } }
      d:      { at: 3, type: u16, when: { field: events, is: 1 } }
      key:    { at: 4, type: u16, write: free, read: false }
      events: { at: 5, type: u16, clears: true }
