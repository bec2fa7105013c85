# The source forgets its timers when its link drops.
duration: 1ms
network:
  routers: [r1]
  nodes: [{name: camera, quirks: [reset_on_disconnect]}, obc]
  links: [camera -- r1, r1 -- obc]
interrupts:
  - {id: 3, source: camera, handler: obc, every: 200us}
