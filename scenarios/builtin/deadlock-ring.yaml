# Four routers in a ring send every packet clockwise, and each node sends a long
# packet to the node opposite:
#
#   n0 -- r0 ---> r1 -- n1
#          ^       |
#          |       v
#   n3 -- r3 <--- r2 -- n2
#
# Each packet takes one wire of the ring and waits for the next, which its
# neighbour holds. The run expects that deadlock, and `spwemu analyze` says
# beforehand that it can happen. Remove the routes, or give a router a watchdog,
# and it does not.
name: deadlock-ring
description: Clockwise routes deadlock a ring; the run shows who waits for whom.
duration: 1ms

network:
  rate: 100Mbit/s
  # Port 1 leads to the router's own node, port 2 clockwise.
  routers:
    - {name: r0, routes: {33: 2, 34: 2, 35: 2}}
    - {name: r1, routes: {32: 2, 34: 2, 35: 2}}
    - {name: r2, routes: {32: 2, 33: 2, 35: 2}}
    - {name: r3, routes: {32: 2, 33: 2, 34: 2}}
  nodes: [n0, n1, n2, n3] # addresses 32 to 35
  links:
    - n0 -- r0.1
    - n1 -- r1.1
    - n2 -- r2.1
    - n3 -- r3.1
    - r0.2 -- r1.3
    - r1.2 -- r2.3
    - r2.2 -- r3.3
    - r3.2 -- r0.3

traffic:
  - {from: n0, to: n2, size: 1KiB, at: 100us}
  - {from: n1, to: n3, size: 1KiB, at: 100us}
  - {from: n2, to: n0, size: 1KiB, at: 100us}
  - {from: n3, to: n1, size: 1KiB, at: 100us}

# Interrupts need no credit, so they cross the blocked ring all the same.
interrupts:
  - {id: 1, source: n0, handler: n2, every: 200us}

expect:
  violations: [deadlock]
