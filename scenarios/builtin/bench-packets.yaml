# Each node sends to the next without a pause, so that every link is full in
# both directions and no two packets want the same output.
name: bench-packets
description: A benchmark. Every link of a 16-port router is full of 1 KiB packets.
duration: 3ms

network:
  rate: 200Mbit/s
  generate: {shape: star, size: 16}

traffic:
  - {from: n0, to: n1, size: 1KiB, every: asap}
  - {from: n1, to: n2, size: 1KiB, every: asap}
  - {from: n2, to: n3, size: 1KiB, every: asap}
  - {from: n3, to: n4, size: 1KiB, every: asap}
  - {from: n4, to: n5, size: 1KiB, every: asap}
  - {from: n5, to: n6, size: 1KiB, every: asap}
  - {from: n6, to: n7, size: 1KiB, every: asap}
  - {from: n7, to: n8, size: 1KiB, every: asap}
  - {from: n8, to: n9, size: 1KiB, every: asap}
  - {from: n9, to: n10, size: 1KiB, every: asap}
  - {from: n10, to: n11, size: 1KiB, every: asap}
  - {from: n11, to: n12, size: 1KiB, every: asap}
  - {from: n12, to: n13, size: 1KiB, every: asap}
  - {from: n13, to: n14, size: 1KiB, every: asap}
  - {from: n14, to: n15, size: 1KiB, every: asap}
  - {from: n15, to: n0, size: 1KiB, every: asap}
