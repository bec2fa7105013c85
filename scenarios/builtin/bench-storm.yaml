# Each node raises two interrupts, for the node farthest from it, and raises
# each again as soon as the protocol allows.
name: bench-storm
description: A benchmark. All 32 interrupts at their highest rate on a 4x4 torus.
duration: 20ms

network:
  rate: 200Mbit/s
  generate: {shape: torus, size: 4x4}

interrupts:
  - {id: 0, source: n0, handler: n10, every: asap}
  - {id: 1, source: n1, handler: n11, every: asap}
  - {id: 2, source: n2, handler: n8, every: asap}
  - {id: 3, source: n3, handler: n9, every: asap}
  - {id: 4, source: n4, handler: n14, every: asap}
  - {id: 5, source: n5, handler: n15, every: asap}
  - {id: 6, source: n6, handler: n12, every: asap}
  - {id: 7, source: n7, handler: n13, every: asap}
  - {id: 8, source: n8, handler: n2, every: asap}
  - {id: 9, source: n9, handler: n3, every: asap}
  - {id: 10, source: n10, handler: n0, every: asap}
  - {id: 11, source: n11, handler: n1, every: asap}
  - {id: 12, source: n12, handler: n6, every: asap}
  - {id: 13, source: n13, handler: n7, every: asap}
  - {id: 14, source: n14, handler: n4, every: asap}
  - {id: 15, source: n15, handler: n5, every: asap}
  - {id: 16, source: n0, handler: n10, every: asap}
  - {id: 17, source: n1, handler: n11, every: asap}
  - {id: 18, source: n2, handler: n8, every: asap}
  - {id: 19, source: n3, handler: n9, every: asap}
  - {id: 20, source: n4, handler: n14, every: asap}
  - {id: 21, source: n5, handler: n15, every: asap}
  - {id: 22, source: n6, handler: n12, every: asap}
  - {id: 23, source: n7, handler: n13, every: asap}
  - {id: 24, source: n8, handler: n2, every: asap}
  - {id: 25, source: n9, handler: n3, every: asap}
  - {id: 26, source: n10, handler: n0, every: asap}
  - {id: 27, source: n11, handler: n1, every: asap}
  - {id: 28, source: n12, handler: n6, every: asap}
  - {id: 29, source: n13, handler: n7, every: asap}
  - {id: 30, source: n14, handler: n4, every: asap}
  - {id: 31, source: n15, handler: n5, every: asap}
