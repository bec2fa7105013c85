# Every key of the format. A test fails if one is missing.
format: 1
name: everything
description: Every key.
seed: 0xFFFFFFFFFFFFFFFF
duration: 5ms
signalling: standard
network:
  rate: 50Mbit/s
  delay: 2ns
  router_delay: 300ns
  generate: {shape: line, size: 2}
  router_defaults: {fifo_depth: 8, watchdog: 1ms}
  node_defaults: {code_order: lowest_id}
  routers:
    - name: r1
      delay: 1us
      guard_edges: true
      disable_after: 3
      watchdog: off
      rmap: {key: 0x20}
      routes:
        40: 1
        41: {ports: [2, 3], mode: all, priority: high, delete_header: true}
        254: 0
      ports:
        1: {receive_interrupts: 0-3, send_time_codes: false}
    - {name: spare, power: off, support: legacy, quirks: [non_atomic_isr, queue_while_down]}
  nodes:
    - name: obc
      address: 33
      attach: {listen: 10030, answer_within: 1ms}
      isr: per_link
      ack_on_timeout: true
      handler_mask: [1, 4..6]
      code_priority: interrupts
      timing: {handler_delay: 20us}
      rmap: {address: 0x1000, size: 4KiB}
      ports:
        2: {receive_acks: false, send_interrupts: true, send_acks: 5, start: auto}
  links:
    - obc -- r1
    - {between: [spare, obc], rate: [2Mbit/s, 1Gbit/s], delay: 0}
    - r0.7 -- r1
timing: {source_gap: 30us, router_timeout: auto, isr_change: off}
interrupts:
  - {id: 1, source: n1, handler: obc, at: [300us, 100us, 300us], software_ack: {median: 5us, p99: 50us}}
  - {id: 1, handler: [n0, obc], timing: {handler_delay: 9us}}
  - {id: 2, source: obc, handler: n1, every: asap, count: 4}
  - {id: 30-31, mode: unack, source: [n0, n1], mean_gap: 1ms, start: 0, timing: {node_timeout: off}}
time_codes: {master: r0, every: 1ms}
traffic:
  - {from: [n0, n1], to: [n0, obc], size: 1KiB, count: 2}
  - {from: n0, to: n1, size: 0, path: [2], address: [40, 41], at: 1ms}
  - {from: obc, to: r1, rmap: rmw, data: "0102 ff00", memory_address: 0x10, key: 0x20, on_interrupt: 1}
  - {from: n0, to: obc, rmap: write, size: 8, verify: true, reply: false, every: 1ms}
changes:
  - {at: 2ms, device: r1, set: {guard_edges: false, routes: {40: []}}}
  - {at: 1ms, device: r1, set: {ports: {1: {start: disabled}}}}
faults:
  - {kind: disconnect, link: r1.4 -- r0, for: 50us}
  - {kind: parity_error, link: n0 -> r0, at: 9ms}
  - {kind: bit_flip, link: r1 -> obc, bits: [6, 7], when: {code: interrupt, id: 1, nth: 2}}
  - {kind: noise, link: n1 -- r1, ber: 1e-6, at: 1ms}
  - {kind: isr_flip, device: r0, id: 3, at: 0}
  - {kind: babble, device: n1, reply: true}
  - {kind: babble, device: n0, code: time_code, every: 10us}
  - {kind: reset, device: obc, link: obc -- r1, when: {code: eop}, at: 1ms}
  - {kind: stall, device: obc}
expect:
  violations: [false_ack]
  interrupts: [{id: 1, max_latency: 10us}, {id: 2, max_lost: 0, max_refused: 5}]
inputs:
  - {at: 2ms, node: obc, base64: "AQI=", end: eep}
  - {at: 1ms, node: obc, data: "20 ff"}
  - {at: 3ms, node: obc, interrupt: 2}
  - {at: 3ms, node: obc, ack: 1}
  - {at: 3ms, node: obc, time_code: 63}
  - {at: 4ms, node: obc, reading: false}
soak: {faults: [noise, disconnect], links: [obc -- r1, n0 -> r0], devices: [obc], max_faults: 3, hold_max_lost: true}
