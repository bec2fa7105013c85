# A workload for `spwemu compare`: each of 16 nodes raises two interrupts, at
# random, for the node farthest from it. There are 32 in all, so that every
# signalling scheme can carry them.
name: signalling-torus
description: 32 interrupts on a 4x4 torus, to compare the signalling schemes by.
duration: 4ms

network:
  rate: 100Mbit/s
  generate: {shape: torus, size: 4x4}

interrupts:
  - {id: [0, 16], source: n0, handler: n10, mean_gap: 1ms}
  - {id: [1, 17], source: n1, handler: n11, mean_gap: 1ms}
  - {id: [2, 18], source: n2, handler: n8, mean_gap: 1ms}
  - {id: [3, 19], source: n3, handler: n9, mean_gap: 1ms}
  - {id: [4, 20], source: n4, handler: n14, mean_gap: 1ms}
  - {id: [5, 21], source: n5, handler: n15, mean_gap: 1ms}
  - {id: [6, 22], source: n6, handler: n12, mean_gap: 1ms}
  - {id: [7, 23], source: n7, handler: n13, mean_gap: 1ms}
  - {id: [8, 24], source: n8, handler: n2, mean_gap: 1ms}
  - {id: [9, 25], source: n9, handler: n3, mean_gap: 1ms}
  - {id: [10, 26], source: n10, handler: n0, mean_gap: 1ms}
  - {id: [11, 27], source: n11, handler: n1, mean_gap: 1ms}
  - {id: [12, 28], source: n12, handler: n6, mean_gap: 1ms}
  - {id: [13, 29], source: n13, handler: n7, mean_gap: 1ms}
  - {id: [14, 30], source: n14, handler: n4, mean_gap: 1ms}
  - {id: [15, 31], source: n15, handler: n5, mean_gap: 1ms}

time_codes: {master: n0, every: 500us}
