# The keys of equipment, redundancy, requirements and standards.
network:
  standard: rev1
  link_timers: longest
  model: gr740
  routers:
    - r1
    - {name: r2, standard: 2008, model: generic, link_timers: {preset: shortest, reset: 6us}, guard_edges: true}
  nodes:
    - {name: obc, link_timers: {wait: 12us, disconnect: 800ns}}
    - {name: camera, queue: 64KiB, rmap: {delay: 50us}, link_timers: drawn}
    - {name: memory, drain: 500kbit/s}
  links: [obc -- r1, obc -- r2, camera -- r1, camera -- r2, memory -- r1, memory -- r2]
interrupts:
  - {id: 5, source: memory, handler: obc, every: 100us, until: 500us}
  - {id: 6, source: r1, handler: obc, cause: [link_error, spill]}
time_codes: {master: obc, every: 100us}
traffic:
  - {name: science, from: camera, to: memory, size: 64..4KiB, on_time_code: [0, 8, 62-63], until: 900us, failover: true}
  - {name: status, from: obc, to: [camera, memory], port: 2, rmap: read, size: 64, every: 100us, timeout: 500us, retries: 2}
changes:
  - {when: {link: obc -- r1, down_for: 100us}, after: 10us, device: r2, set: {watchdog: 1ms, guard_edges: false}}
  - {when: {interrupt: 5, handler: obc}, device: r2, set: {routes: {40: 1}, ports: {3: {receive_interrupts: false}}}}
  - {when: {flow: status, failures: 3}, device: memory, set: {drain: 1Mbit/s}}
  - {at: 0, device: r2, set: {watchdog: 2ms}}
orders:
  - {device: obc, at: 100us, ports: [2, 1]}
expect:
  only: true
  traffic:
    - {flow: science, max_latency: 1ms, max_lost: 0, min_throughput: 16Mbit/s}
    - {from: obc, to: camera, max_round_trip: 400us, max_failed: 0}
    - {max_latency: 2ms, max_lost: 3, max_unsent: 1, max_failed: 5}
