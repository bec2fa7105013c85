# The camera has two ways to the computer, so each interrupt reaches r2 twice.
# Router r2 drops the second copy only because the first has set a bit in its
# Interrupt Source Register (ISR).
#
#   camera -- r1 -- r2 -- obc
#      |            |
#      +---- r3 ----+    (slow)
#
# Here the computer acknowledges at once. That clears the bit while the slow
# copy is still on its way. Router r2 takes the copy for a new interrupt, and
# the computer serves one request twice.
#
# hazard-early-ack-cured is the same but for the cure.
name: hazard-early-ack
description: A handler acknowledges too early, and gets one interrupt twice.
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
  handler_delay: 1us   # the weakness

expect:
  violations: [duplicate_delivery]
