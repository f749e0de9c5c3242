format: 1
name: demo
types:
  valve:
    enum: { 0: open, 9600: 1 }
  alarms:
    flags: { 4: low_battery }
groups:
  current:
    fields:
      valve: { at: 0, type: valve }
