# 1,024 routers and as many nodes. Each interrupt is handled by the node
# farthest from its source, and raised again as soon as the protocol allows.
name: bench-scale
description: A benchmark. All 32 interrupts at their highest rate on a 32x32 torus.
duration: 1ms

network:
  rate: 200Mbit/s
  generate: {shape: torus, size: 32x32}

interrupts:
  - {id: 0, source: n0, handler: n528, every: asap}
  - {id: 1, source: n45, handler: n573, every: asap}
  - {id: 2, source: n90, handler: n586, every: asap}
  - {id: 3, source: n103, handler: n631, every: asap}
  - {id: 4, source: n148, handler: n644, every: asap}
  - {id: 5, source: n161, handler: n689, every: asap}
  - {id: 6, source: n206, handler: n734, every: asap}
  - {id: 7, source: n251, handler: n747, every: asap}
  - {id: 8, source: n264, handler: n792, every: asap}
  - {id: 9, source: n309, handler: n805, every: asap}
  - {id: 10, source: n322, handler: n850, every: asap}
  - {id: 11, source: n367, handler: n895, every: asap}
  - {id: 12, source: n412, handler: n908, every: asap}
  - {id: 13, source: n425, handler: n953, every: asap}
  - {id: 14, source: n470, handler: n966, every: asap}
  - {id: 15, source: n483, handler: n1011, every: asap}
  - {id: 16, source: n528, handler: n0, every: asap}
  - {id: 17, source: n573, handler: n45, every: asap}
  - {id: 18, source: n586, handler: n90, every: asap}
  - {id: 19, source: n631, handler: n103, every: asap}
  - {id: 20, source: n644, handler: n148, every: asap}
  - {id: 21, source: n689, handler: n161, every: asap}
  - {id: 22, source: n734, handler: n206, every: asap}
  - {id: 23, source: n747, handler: n251, every: asap}
  - {id: 24, source: n792, handler: n264, every: asap}
  - {id: 25, source: n805, handler: n309, every: asap}
  - {id: 26, source: n850, handler: n322, every: asap}
  - {id: 27, source: n895, handler: n367, every: asap}
  - {id: 28, source: n908, handler: n412, every: asap}
  - {id: 29, source: n953, handler: n425, every: asap}
  - {id: 30, source: n966, handler: n470, every: asap}
  - {id: 31, source: n1011, handler: n483, every: asap}
