# hazard-non-atomic-isr, with its cure.
#
#      +---- r1 ----+
#      |            |
#   camera          r3 -- obc
#      |            |
#      +---- r2 ----+
#
# Router r3 checks and sets the bit in one step, so only one of the two copies
# goes on.
name: hazard-non-atomic-isr-cured
description: An atomic ISR lets one of two simultaneous copies through.
duration: 500us

network:
  routers:
    - r1
    - r2
    - name: r3
      quirks: []   # the cure
  nodes: [camera, obc]
  links:
    - camera -- r1
    - camera -- r2
    - r1 -- r3
    - r2 -- r3
    - r3 -- obc

interrupts:
  - {id: 3, source: camera, handler: obc, at: 100us}
