# A ring without T_ISRchange, round which a false code can chase a true one.
duration: 1ms
network:
  generate: {shape: ring, size: 6}
interrupts:
  - {id: 3, source: n0, handler: n3, every: 200us}
