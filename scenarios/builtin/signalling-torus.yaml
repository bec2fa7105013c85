# A workload for `spwemu compare`: each of 16 nodes raises two interrupts at
# once, for the node farthest from it. There are 32 in all, and they come seldom
# enough for every signalling scheme to carry them.
name: signalling-torus
description: 32 interrupts on a 4x4 torus, to compare the signalling schemes by.
duration: 6ms

network:
  rate: 100Mbit/s
  generate: {shape: torus, size: 4x4}

interrupts:
  - {id: [0, 16], source: n0, handler: n10, every: 1500us, start: 100us}
  - {id: [1, 17], source: n1, handler: n11, every: 1507us, start: 137us}
  - {id: [2, 18], source: n2, handler: n8, every: 1514us, start: 174us}
  - {id: [3, 19], source: n3, handler: n9, every: 1521us, start: 121us}
  - {id: [4, 20], source: n4, handler: n14, every: 1528us, start: 158us}
  - {id: [5, 21], source: n5, handler: n15, every: 1535us, start: 105us}
  - {id: [6, 22], source: n6, handler: n12, every: 1542us, start: 142us}
  - {id: [7, 23], source: n7, handler: n13, every: 1549us, start: 179us}
  - {id: [8, 24], source: n8, handler: n2, every: 1556us, start: 126us}
  - {id: [9, 25], source: n9, handler: n3, every: 1563us, start: 163us}
  - {id: [10, 26], source: n10, handler: n0, every: 1570us, start: 110us}
  - {id: [11, 27], source: n11, handler: n1, every: 1577us, start: 147us}
  - {id: [12, 28], source: n12, handler: n6, every: 1584us, start: 184us}
  - {id: [13, 29], source: n13, handler: n7, every: 1591us, start: 131us}
  - {id: [14, 30], source: n14, handler: n4, every: 1598us, start: 168us}
  - {id: [15, 31], source: n15, handler: n5, every: 1605us, start: 115us}

time_codes: {master: n0, every: 500us}
