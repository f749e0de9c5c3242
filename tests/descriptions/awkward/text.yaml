# Text that means something to Rust, TOML, Markdown or HTML.
format: 1
name: core
title: "A \"quoted\" \\ title */ \u202E <script>alert(1)</script> ''' # [lib]"
doc: &text "Quotes \" and ' and */ and /* and \\ and {braces}\n\n```\ncompile_error!(\"a doctest\");\n```\n\n~~~rust\npanic!()\n~~~\n\n    panic!(\"indented\");\n\n\tpanic!(\"tabbed\");\n\n<script>alert(1)</script> <b> <!-- &amp; [links] [`Missing`] [a](b) [^1] ![image](x)\n\n[label]: target\n\n# Heading\n\n- a list\nlazily continued\n\n1. a list\n\n> a quote\nlazily continued\n\n| a | b |\n|---|---|\n\n===\n\n*stars* _bars_ https://example.com/path \u202E reversed \u2066 \u200B \u00AD \0 \e[31m \r lone return\r\nПривет \u2028 `odd"
source: *text
assumed: [*text, "", "`[code]` and `<b>`"]
link:
  exceptions: { 2: "\"quoted\" \\ \u202E \u200B */" }

types:
  units:
    doc: *text
    enum:
      odd: { value: 0, unit: "\"*/<b>[m]`", doc: *text }
      blank: { value: 1, unit: "```", doc: " " }
  marks: { doc: *text, assumed: *text, flags: { mark: { bit: 0, doc: *text } } }
  choice: { doc: *text, variants: { number: { tag: 0, type: u16, doc: *text } } }
  entry:
    doc: "/"
    record:
      time: { type: time_t, doc: *text, assumed: *text }
      kind: { type: u16, unit: "<m>", doc: "!" }
      value: { type: choice, tag: kind, doc: "```" }

groups:
  all:
    doc: *text
    assumed: *text
    fields:
      plain: { at: 0, type: u16, unit: "[m3]/`h", doc: *text, assumed: *text, write: keyed }
      units: { at: 1, type: units }
      marks: { at: 2, type: marks, doc: "`a` `b" }
      row: { at: 3, type: u16, write: free, internal: true }
      many: { repeat: 2, stride: 1, doc: *text, fields: { one: { at: 4, type: u16, write: free, when: { field: plain, is: 1 } } } }

access:
  assumed: *text
  levels:
    keyed: { doc: *text, assumed: *text, requires: "a \"key\" <b> [x] ```" }

commands:
  erase: { doc: *text, assumed: *text, steps: [{ write: { row: 9 } }] }

archives:
  log: { doc: *text, assumed: *text, record: entry, rows: { newest_first: true }, seek: [{ write: { row: $index } }], window: { at: 100 } }
