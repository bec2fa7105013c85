# One router keeps codes for a link that is down, and sends them when it is back.
duration: 1ms
network:
  generate: {shape: ring, size: 4}
  routers: [{name: r0, quirks: [queue_while_down]}]
interrupts:
  - {id: 3, source: n0, handler: n1, every: 200us}
