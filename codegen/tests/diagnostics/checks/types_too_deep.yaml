# error: types are nested more than 16 deep
format: 1
name: meter
types:
  t1: { record: { a: u16 } }
  t2: { record: { a: t1 } }
  t3: { record: { a: t2 } }
  t4: { record: { a: t3 } }
  t5: { record: { a: t4 } }
  t6: { record: { a: t5 } }
  t7: { record: { a: t6 } }
  t8: { record: { a: t7 } }
  t9: { record: { a: t8 } }
  t10: { record: { a: t9 } }
  t11: { record: { a: t10 } }
  t12: { record: { a: t11 } }
  t13: { record: { a: t12 } }
  t14: { record: { a: t13 } }
  t15: { record: { a: t14 } }
  t16: { record: { a: t15 } }
  t17: { record: { a: t16 } }
groups:
  main:
    fields:
      value: { at: 0, type: t17 }
