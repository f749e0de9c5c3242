# error: there is no level `servce`
# error: this rule can never apply
format: 1
name: meter
groups:
  main:
    fields:
      a: { at: 0, type: u16, write: servce }
      b: { at: 1, type: u16, write: [free, service] }
access:
  levels:
    service: { requires: the seal broken }
