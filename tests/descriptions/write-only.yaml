# Nothing to read, under the runtime's own name. That earns a warning, so only .ci/consumers builds it.
format: 1
name: meterc-runtime
groups:
  outputs:
    fields:
      level: { at: 0, type: u16, write: free, read: false }
