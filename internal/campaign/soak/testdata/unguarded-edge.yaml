# The router takes any code from a node that has no part in it.
duration: 1ms
network:
  routers: [r1]
  nodes: [camera, obc, payload]
  links: [camera -- r1, r1 -- obc, payload -- r1]
interrupts:
  - {id: 3, source: camera, handler: obc, every: 200us}
