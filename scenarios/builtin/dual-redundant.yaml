name: dual-redundant
description: >
  A spacecraft whose units are each cross-strapped to a main router and a cold
  spare. The main router fails in the middle of a packet. Reactions power the
  spare, the flows fail over, commands are retried, and the requirements hold.
duration: 10ms
network:
  router_defaults: {watchdog: 300us}
  routers: [main, {name: spare, power: off}]
  nodes:
    - {name: obc, address: 32}
    - {name: memory, address: 33}
    - {name: camera, address: 40, rmap: {delay: 20us}}
    - {name: radar, address: 41, rmap: {delay: 20us}}
  links:
    - obc.1 -- main.1
    - memory.1 -- main.2
    - camera.1 -- main.3
    - {between: [radar.1, main.4], rate: 40Mbit/s}
    # The cross-straps.
    - obc.2 -- spare.1
    - memory.2 -- spare.2
    - camera.2 -- spare.3
    - {between: [radar.2, spare.4], rate: 40Mbit/s}
    - main.5 -- spare.5
traffic:
  - {name: images, from: camera, to: memory, size: 1KiB, every: 500us, failover: true}
  - {name: echoes, from: radar, to: memory, size: 256, start: 300us, every: 1ms, failover: true}
  - {name: status, from: obc, to: [camera, radar], rmap: read, size: 32, every: 1ms, failover: true, timeout: 400us, retries: 2}
time_codes: {master: obc, every: 1ms}
interrupts:
  - {id: 1, source: memory, handler: obc, start: 450us, every: 1ms}
changes:
  # The loss of any link of the main router calls for the spare.
  - {when: {link: obc -- main, down_for: 100us}, after: 50us, device: spare, set: {power: on}}
  - {when: {link: memory -- main, down_for: 100us}, after: 50us, device: spare, set: {power: on}}
  - {when: {link: camera -- main, down_for: 100us}, after: 50us, device: spare, set: {power: on}}
  - {when: {link: radar -- main, down_for: 100us}, after: 50us, device: spare, set: {power: on}}
  # An instrument cannot see that the memory's link is dead, so the router takes its data round.
  - {when: {link: memory -- main, down_for: 100us}, after: 100us, device: main, set: {routes: {33: 5}}}
faults:
  - {kind: fail, device: main, at: 4.11ms}
expect:
  interrupts: [{id: 1, max_latency: 10us, max_lost: 1, max_refused: 1}]
  traffic:
    - {flow: images, max_latency: 1ms, max_lost: 1, min_throughput: 15Mbit/s}
    - {flow: echoes, max_latency: 1ms, max_lost: 1}
    - {flow: status, max_round_trip: 1.5ms, max_failed: 0}
