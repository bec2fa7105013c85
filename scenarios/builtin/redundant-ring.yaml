# Four routers in a ring give the camera two ways to the computer:
#
#   camera -- r1 ------ r2 -- obc
#              |        |
#             r4 ------ r3
#
# The short way is cut halfway through the run. Interrupts flood every link,
# so they go on arriving by r4 and r3, two routers later.
name: redundant-ring
description: A ring of four routers loses a link, and its interrupts still arrive.
seed: 1
duration: 2ms

network:
  rate: 100Mbit/s
  router_delay: 200ns
  routers: [r1, r2, r3, r4]
  nodes: [camera, obc]
  links:
    - camera -- r1
    - r1 -- r2
    - r2 -- r3
    - r3 -- r4
    - r4 -- r1
    - r2 -- obc

interrupts:
  # The camera has a frame ready.
  - {id: 3, source: camera, handler: obc, every: 100us}
  # The computer calls for an exposure.
  - {id: 7, source: obc, handler: camera, every: 250us, start: 130us}

faults:
  # Without `for`, the link stays down.
  - {kind: disconnect, link: r1 -- r2, at: 1050us}

expect:
  interrupts:
    - {id: [3, 7], max_latency: 5us, max_lost: 0}
