# A sound network with loops of unequal length, kept busy with codes.
duration: 400us
network:
  generate: {shape: ring, size: 4}
  links: [{between: [r0, r2], rate: 50Mbit/s}]
time_codes: {master: n0, every: 60us}
interrupts:
  - {id: 1, source: n0, handler: n2, every: asap, start: 30us}
  - {id: 2, source: n1, handler: n3, every: 45us, start: 40us}
  - {id: 3, source: n3, handler: n0, mean_gap: 60us, start: 30us}
