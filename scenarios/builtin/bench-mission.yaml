# The network of bench-storm at a spacecraft's pace: the links are idle nearly
# all the time. The interrupts are spread evenly over their period.
name: bench-mission
description: A benchmark. All 32 interrupts at 50 Hz on a 4x4 torus, with time-codes.
duration: 500ms

network:
  rate: 200Mbit/s
  generate: {shape: torus, size: 4x4}

# 64 ticks a second, so that the counter goes round once in each.
time_codes: {master: n0, every: 15625us}

interrupts:
  - {id: 0, source: n0, handler: n10, every: 20ms, start: 100us}
  - {id: 1, source: n1, handler: n11, every: 20ms, start: 725us}
  - {id: 2, source: n2, handler: n8, every: 20ms, start: 1350us}
  - {id: 3, source: n3, handler: n9, every: 20ms, start: 1975us}
  - {id: 4, source: n4, handler: n14, every: 20ms, start: 2600us}
  - {id: 5, source: n5, handler: n15, every: 20ms, start: 3225us}
  - {id: 6, source: n6, handler: n12, every: 20ms, start: 3850us}
  - {id: 7, source: n7, handler: n13, every: 20ms, start: 4475us}
  - {id: 8, source: n8, handler: n2, every: 20ms, start: 5100us}
  - {id: 9, source: n9, handler: n3, every: 20ms, start: 5725us}
  - {id: 10, source: n10, handler: n0, every: 20ms, start: 6350us}
  - {id: 11, source: n11, handler: n1, every: 20ms, start: 6975us}
  - {id: 12, source: n12, handler: n6, every: 20ms, start: 7600us}
  - {id: 13, source: n13, handler: n7, every: 20ms, start: 8225us}
  - {id: 14, source: n14, handler: n4, every: 20ms, start: 8850us}
  - {id: 15, source: n15, handler: n5, every: 20ms, start: 9475us}
  - {id: 16, source: n0, handler: n10, every: 20ms, start: 10100us}
  - {id: 17, source: n1, handler: n11, every: 20ms, start: 10725us}
  - {id: 18, source: n2, handler: n8, every: 20ms, start: 11350us}
  - {id: 19, source: n3, handler: n9, every: 20ms, start: 11975us}
  - {id: 20, source: n4, handler: n14, every: 20ms, start: 12600us}
  - {id: 21, source: n5, handler: n15, every: 20ms, start: 13225us}
  - {id: 22, source: n6, handler: n12, every: 20ms, start: 13850us}
  - {id: 23, source: n7, handler: n13, every: 20ms, start: 14475us}
  - {id: 24, source: n8, handler: n2, every: 20ms, start: 15100us}
  - {id: 25, source: n9, handler: n3, every: 20ms, start: 15725us}
  - {id: 26, source: n10, handler: n0, every: 20ms, start: 16350us}
  - {id: 27, source: n11, handler: n1, every: 20ms, start: 16975us}
  - {id: 28, source: n12, handler: n6, every: 20ms, start: 17600us}
  - {id: 29, source: n13, handler: n7, every: 20ms, start: 18225us}
  - {id: 30, source: n14, handler: n4, every: 20ms, start: 18850us}
  - {id: 31, source: n15, handler: n5, every: 20ms, start: 19475us}
