# Names that Rust, the runtime or the generated code has its own use for.
format: 1
name: self
identity: { field: new, is: 1 }

types:
  # Flags are values as well as types, so they can hide the most.
  codec: &flags { flags: { all: 0, empty: 1, flags: 2, self: 3, "1st": 4, bits: 5 } }
  int: *flags
  text: *flags
  time: *flags
  float: *flags
  scale: *flags
  order: *flags
  precision: *flags
  encoding: *flags
  checksum: *flags
  invalid: *flags
  condition: *flags
  test: *flags
  meter: *flags
  session: *flags
  counters: *flags
  clone: *flags
  deref: *flags
  debug: *flags
  serialize: *flags
  serializer: *flags
  serialize_struct: *flags
  in_field: *flags
  list: *flags
  hex: *flags
  s: *flags
  abcd: *flags
  year: *flags
  unwired: *flags
  value_error: *flags
  serial_settings: *flags
  plan: *flags
  fetch: *flags
  write: *flags
  rule: *flags
  setter: *flags
  duration: *flags
  profile: *flags
  link: *flags
  parity: *flags
  copy: *flags
  default: *flags
  from: *flags
  sized: *flags
  display: *flags
  formatter: *flags
  target: *flags
  output: *flags
  iterator: *flags
  flags: *flags
  bits: *flags
  u_8: *flags
  option: *flags
  result: *flags
  error: *flags
  String: *flags
  t: *flags
  bus: *flags
  some: *flags
  none: *flags
  ok: *flags
  err: *flags
  self: *flags
  internal_bit_flags: *flags
  date_time: *flags
  a_b_c: *flags
  2nd: *flags
  speed: { enum: { "9600": 0, unknown: 1, self: 2, none: 3, name: 4, v_1_2: 5, v_12: 6, a_b: 7 } }
  prefixed: { enum: { mode_a: 0, mode_b: 1, mode_c: 2 } }
  day: { date: [year, month, day] }
  choice: { length: 240, variants: { unknown: { tag: 0, type: u8 }, some: { tag: 1, type: day }, self: { tag: 2 } } }
  data: { checksum: crc16, record: { type: u8, decode: u8, tag: { type: choice, tag: type }, "0": u16 } }
  value: { record: { data: time_t, value: { type: u16, range: [0, 5] } } }

groups:
  shadows:
    fields:
      a_codec: { at: 0, type: codec }
      a_int: { at: 1, type: int }
      a_text: { at: 2, type: text }
      a_time: { at: 3, type: time }
      a_float: { at: 4, type: float }
      a_scale: { at: 5, type: scale }
      a_order: { at: 6, type: order }
      a_precision: { at: 7, type: precision }
      a_encoding: { at: 8, type: encoding }
      a_checksum: { at: 9, type: checksum }
      a_invalid: { at: 10, type: invalid }
      a_condition: { at: 11, type: condition }
      a_test: { at: 12, type: test }
      a_meter: { at: 13, type: meter }
      a_session: { at: 14, type: session }
      a_counters: { at: 15, type: counters }
      a_clone: { at: 16, type: clone }
      a_deref: { at: 17, type: deref }
      a_debug: { at: 18, type: debug }
      a_serialize: { at: 19, type: serialize }
      a_serializer: { at: 20, type: serializer }
      a_serialize_struct: { at: 21, type: serialize_struct }
      a_in_field: { at: 22, type: in_field }
      a_list: { at: 23, type: list }
      a_hex: { at: 24, type: hex }
      a_s: { at: 25, type: s }
      a_abcd: { at: 26, type: abcd }
      a_year: { at: 27, type: year }
      a_unwired: { at: 28, type: unwired }
      a_value_error: { at: 29, type: value_error }
      a_serial_settings: { at: 30, type: serial_settings }
      a_plan: { at: 31, type: plan }
      a_fetch: { at: 32, type: fetch }
      a_write: { at: 33, type: write }
      a_rule: { at: 34, type: rule }
      a_setter: { at: 35, type: setter }
      a_duration: { at: 36, type: duration }
      a_profile: { at: 37, type: profile }
      a_link: { at: 38, type: link }
      a_parity: { at: 39, type: parity }
      a_copy: { at: 40, type: copy }
      a_default: { at: 41, type: default }
      a_from: { at: 42, type: from }
      a_sized: { at: 43, type: sized }
      a_display: { at: 44, type: display }
      a_formatter: { at: 45, type: formatter }
      a_target: { at: 46, type: target }
      a_output: { at: 47, type: output }
      a_iterator: { at: 48, type: iterator }
      a_flags: { at: 49, type: flags }
      a_bits: { at: 50, type: bits }
      a_u_8: { at: 51, type: u_8 }
      a_option: { at: 52, type: option }
      a_result: { at: 53, type: result }
      a_error: { at: 54, type: error }
      a_string: { at: 55, type: String }
      a_t: { at: 56, type: t }
      a_bus: { at: 57, type: bus }
      a_some: { at: 58, type: some }
      a_none: { at: 59, type: none }
      a_ok: { at: 60, type: ok }
      a_err: { at: 61, type: err }
      a_self: { at: 62, type: self }
      a_internal_bit_flags: { at: 63, type: internal_bit_flags }
      a_date_time: { at: 64, type: date_time }
      a_a_b_c: { at: 65, type: a_b_c }
      a_2nd: { at: 66, type: 2nd }

  keywords:
    fields:
      type: { at: 100, type: u16, write: match }
      self: { at: 101, type: u16, write: free }
      crate: { at: 102, type: u16, write: match }
      super: { at: 103, type: u16, write: free }
      new: { at: 104, type: u16, write: match }
      2nd: { at: 105, type: u16, write: free }
      "1": { at: 106, type: u16, write: match }
      _x: { at: 107, type: u16, write: free }
      clone: { at: 108, type: u16, write: match }
      lock: { at: 109, type: u16, write: free }
      address: { at: 110, type: u16, write: match }
      counters: { at: 111, type: u16, write: free }
      identify: { at: 112, type: u16, write: match }
      into: { at: 113, type: u16, write: free }
      with_options: { at: 114, type: u16, write: match }
      gen: { at: 115, type: u16, write: free }
      async: { at: 116, type: u16, write: match }
      fn: { at: 117, type: u16, write: free }
      len: { at: 118, type: u16, write: match }
      default: { at: 119, type: u16, write: free }
      from_x: { at: 120, type: u16, write: match }
      to_x: { at: 121, type: u16, write: free }
      is_x: { at: 122, type: u16, write: match }
      next: { at: 123, type: u16, write: free }
      data: { at: 124, type: u16, write: match }
      value: { at: 125, type: u16, write: free }
      encode: { at: 126, type: u16, write: match }
      at: { at: 127, type: u16, write: free }
      meter: { at: 128, type: u16, write: match }
      session: { at: 129, type: u16, write: free }
      driver: { at: 130, type: u16, write: match }
      deref: { at: 131, type: u16, write: free }
      fmt: { at: 132, type: u16, write: match }
      serial: { at: 133, type: u16, write: free }
      foo: { at: 134, type: u16, write: match }
      PhVphA: { at: 135, type: u16, write: free }
      flags_may_be_lost: { at: 136, type: u16, write: match }
      profile: { at: 137, type: u16, write: free }

  options:
    fields:
      speed: { at: 200, type: speed, write: free }
      prefixed: { at: 201, type: prefixed }
      day: { at: 202, type: day, write: free }
      name: { at: 204, type: string, length: 2, write: free, when: { field: new, is: 1 } }
      scaled: { at: 205, type: f32, scale: 0.5, write: free }
      key: { at: 207, type: bytes, length: 2 }
      list: { at: 208, type: u16, count: 40 }
      record: { at: 300, type: data, write: free }
      setting: { at: 500, type: field_address }
      row: { at: 501, type: u16, write: free, internal: true }
      loop:
        repeat: 2
        stride: 2
        fields:
          loop: { repeat: 2, stride: 1, fields: { loop: { at: 510, type: u16, write: match } } }

  "9":
    fields:
      latch: { at: 520, type: u16, clears: true }

access:
  levels:
    match: { unlock: [{ write: { row: 1 } }], lock: [{ write: { row: 0 } }] }
    "0": { requires: a key }

commands:
  drop: { steps: [{ write: { row: 2 } }] }
  move: { level: "0", steps: [{ write: { row: 3 } }] }

archives:
  static:
    record: value
    rows: { newest_first: true }
    seek: [{ write: { row: $index } }]
    window: { at: 600 }
