# Inspired by the mission network of Arase (ERG), whose instruments form a ring
# with no large router. The order, rates, traffic and interrupts are this
# scenario's own.
#
#   mdp -- r0 -- r1 -- r2 -- r3
#           |                 |
#          r7 -- r6 -- r5 -- r4        an instrument on each of r1 to r7
#
# The data processor collects by RMAP. The ring is cut next to it. Interrupts go
# round the other way by themselves; packets do once the routes are changed.
name: arase-ring
description: Inspired by Arase. A ring of instruments is read by RMAP, loses a link, and is rerouted.
duration: 12ms

network:
  rate: 20Mbit/s
  routers: [r0, r1, r2, r3, r4, r5, r6, r7]
  nodes: [mdp, lep-e, lep-i, mep-e, mep-i, hep, xep, pwe] # addresses 32 to 39
  links:
    - mdp -- r0.1
    - lep-e -- r1.1
    - lep-i -- r2.1
    - mep-e -- r3.1
    - mep-i -- r4.1
    - hep -- r5.1
    - xep -- r6.1
    - pwe -- r7.1
    # Port 2 leads up the ring, port 3 down.
    - r0.2 -- r1.3
    - r1.2 -- r2.3
    - r2.2 -- r3.3
    - r3.2 -- r4.3
    - r4.2 -- r5.3
    - r5.2 -- r6.3
    - r6.2 -- r7.3
    - r7.2 -- r0.3

traffic:
  - {from: mdp, to: [lep-e, lep-i, mep-e, mep-i, hep, xep], rmap: read, size: 256, every: 2ms}
  # The wave experiment calls when it has caught a burst.
  - {from: mdp, to: pwe, rmap: read, size: 1KiB, on_interrupt: 5}

time_codes: {master: mdp, every: 2ms}

interrupts:
  - {id: 5, source: pwe, handler: mdp, every: 4ms, start: 1ms}

faults:
  - {kind: disconnect, link: r0 -- r1, at: 6ms}

# Without its first link the ring is a line: r1, r2 ... r7, r0.
changes:
  - {at: 6500us, device: r0, set: {routes: {33: 3, 34: 3, 35: 3, 36: 3}}}
  - {at: 6500us, device: r7, set: {routes: {33: 3, 34: 3, 35: 3, 36: 3}}}
  - {at: 6500us, device: r6, set: {routes: {33: 3, 34: 3, 35: 3, 36: 3}}}
  - {at: 6500us, device: r5, set: {routes: {33: 3, 34: 3, 35: 3, 36: 3}}}
  - {at: 6500us, device: r4, set: {routes: {32: 2}}}
  - {at: 6500us, device: r3, set: {routes: {32: 2}}}
  - {at: 6500us, device: r2, set: {routes: {32: 2}}}
  - {at: 6500us, device: r1, set: {routes: {32: 2}}}

expect:
  interrupts:
    - {id: 5, max_latency: 15us, max_lost: 0}
