# The camera has two ways of equal length to r3, so two copies of each
# interrupt arrive there together. The first should set a bit, and the second
# find it set and be dropped.
#
#      +---- r1 ----+
#      |            |
#   camera          r3 -- obc
#      |            |
#      +---- r2 ----+
#
# In this r3 a port checks the bit and sets it in two steps. Both ports check
# before either has set it, and both pass their copy on.
#
# hazard-non-atomic-isr-cured is the same but for the cure.
name: hazard-non-atomic-isr
description: A router checks and sets its ISR in two steps, and forwards one code twice.
duration: 500us

network:
  routers:
    - r1
    - r2
    - name: r3
      quirks: [non_atomic_isr]   # the weakness
  nodes: [camera, obc]
  links:
    - camera -- r1
    - camera -- r2
    - r1 -- r3
    - r2 -- r3
    - r3 -- obc

interrupts:
  - {id: 3, source: camera, handler: obc, at: 100us}

expect:
  violations: [duplicate_forward]
