# shows: types
format: 1
name: meter
types:
  marks:
    doc: "A \"quote\", */, <script>, [a link], `kept <code>`, https://example.com and \u202E.\n\n```\nfenced();\n```\n\n    indented();\n\n- listed\n\n# headed"
    flags: { mark: 0 }
groups: { current: { fields: { marks: { at: 0, type: marks } } } }
