# Serve it with `spwemu serve flight-router --paused`, and run the driver in the
# manual's page on flight routers. Without a driver, nothing mends the route.
name: flight-router
description: A GR740's router loses a link, and raises its own interrupt so that a driver can reroute.
duration: 10ms
network:
  routers:
    - {name: r1, model: gr740, watchdog: 1ms, routes: {33: 2}}
    - {name: r2, model: gr718b, routes: {32: [1, 2]}}
  nodes:
    - {name: obc, address: 32, attach: {listen: "127.0.0.1:10030"}}
    - {name: memory, address: 33}
    - {name: camera, address: 34}
  links:
    - obc -- r1.1
    - r1.2 -- r2.1 # nominal
    - r1.3 -- r2.2 # redundant
    - camera -- r1.4
    - memory -- r2.3
interrupts:
  - {id: 5, source: r1, handler: obc, cause: link_error}
traffic:
  - {name: science, from: camera, to: memory, size: 1KiB, every: 2ms}
faults:
  - {kind: disconnect, link: r1.2 -- r2.1, at: 5ms}
