# error: `speed` cannot raise the speed and restore it
format: 1
name: meter
link:
  speed_up: { field: speed, baud: 115200, lapses_after: 2min }
groups:
  main:
    fields:
      speed: { at: 0, type: u16, write: free, sets: baud }
