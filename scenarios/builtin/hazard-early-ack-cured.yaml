# hazard-early-ack, with its cure.
#
#   camera -- r1 -- r2 -- obc
#      |            |
#      +---- r3 ----+    (slow)
#
# The computer waits for as long as `spwemu analyze` says. The slow copy finds
# the bit of r2 still set, and is dropped.
name: hazard-early-ack-cured
description: The handler waits until every copy has died, and gets the interrupt once.
duration: 500us

network:
  routers: [r1, r2, r3]
  nodes: [camera, obc]
  links:
    - camera -- r1
    - r1 -- r2
    - r2 -- obc
    - {between: [camera, r3], rate: 10Mbit/s}
    - {between: [r3, r2], rate: 10Mbit/s}

interrupts:
  - {id: 3, source: camera, handler: obc, at: 100us}

timing:
  handler_delay: auto   # the cure
