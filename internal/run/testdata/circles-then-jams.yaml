# A packet goes round a loop, jams, and is spilled by a watchdog long after the duration.
network:
  routers:
    - {name: r0, routes: {33: {ports: [3, 2], mode: adaptive}}}
    - {name: r1, watchdog: 2ms, routes: {33: {ports: [2, 1], mode: adaptive}}}
    - {name: r2}
  nodes: [n0, n1, dead]
  links: [r0 -- r1, r1 -- r2, r0 -- r2, n0 -- r0, n1 -- r1, dead -- r0]
interrupts:
  - {id: 0-2, source: n0, handler: n1, every: 90us}
traffic:
  - {from: n0, to: n1, size: 300, every: 113us}
  - {from: n1, to: n0, size: 300, every: 90us}
  - {from: n1, to: n0, size: 300, every: 148us}
faults:
  - {kind: stall, at: 234us, device: n0, for: 166us}
  - {kind: noise, at: 548us, link: r0 -- r2, ber: 0.01, for: 12us}
  - {kind: babble, at: 577us, device: n0, for: 71us, code: time_code, every: 86us}
  - {kind: isr_flip, at: 912us, device: r0, id: 1, when: {code: ack, nth: 3}}
  - {kind: noise, at: 212us, link: r0 -- r1, ber: 0.001}
  - {kind: noise, at: 764us, link: r0 -> r2, ber: 0.01, for: 254us}
  - {kind: reset, at: 344us, device: n1, for: 80us, when: {code: interrupt, nth: 4, id: 0}}
  - {kind: bit_flip, at: 314us, link: r1 -- r2, bits: [9, 12], for: 112us, when: {code: ack, nth: 1}}
  - {kind: isr_flip, at: 744us, device: r2, id: 0, when: {code: ack, nth: 1}}
  - {kind: parity_error, at: 583us, link: r0 -> r2, for: 253us, when: {code: interrupt, nth: 4, id: 0}}
  - {kind: babble, at: 872us, device: n1, for: 118us, code: data}
  - {kind: isr_flip, at: 644us, device: r1, id: 1, when: {code: interrupt, nth: 2, id: 2}}
  - {kind: disconnect, link: dead -- r0, at: 50us}
