# A sound network whose packets contend, and whose routers spill those that are stuck.
duration: 200us
network:
  generate: {shape: line, size: 3}
  router_defaults: {watchdog: 30us}
traffic:
  - {from: [n0, n1], to: n2, size: 80, every: 30us, start: 30us}
  - {from: n2, to: n0, rmap: write, size: 16, every: 25us, start: 30us}
