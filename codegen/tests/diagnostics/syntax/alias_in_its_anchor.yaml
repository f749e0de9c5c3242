format: 1
name: demo
groups: &all
  current: *all
