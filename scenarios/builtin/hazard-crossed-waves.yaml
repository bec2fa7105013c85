# An interrupt sets a bit in each router that it passes, and its acknowledge
# clears the bit. A router passes a code on only if it changes the bit, and
# that is all that stops a code in a ring.
#
#   camera -- r1 -- r2 -- obc
#            / |    |
#      heater  r4 - r3    (r3 -- r4 is slow)
#
# Here the heater sends one stray acknowledge, right behind an interrupt. The
# interrupt now finds every bit cleared for it, and the acknowledge finds every
# bit set. They circle for ever, though every timeout is safe.
#
# hazard-crossed-waves-cured is the same but for the cure.
name: hazard-crossed-waves
description: One stray acknowledge sets two waves chasing each other round a ring for ever.
duration: 500us

network:
  routers: [r1, r2, r3, r4]
  nodes: [camera, obc, heater]
  links:
    - camera -- r1
    - obc -- r2
    - heater -- r1
    - r1 -- r2
    - r2 -- r3
    - {between: [r3, r4], rate: 10Mbit/s}
    - r4 -- r1

interrupts:
  - {id: 3, source: camera, handler: obc, at: 100us}

faults:
  - {kind: babble, device: heater, code: ack, id: 3, at: 100.2us, for: 1us}

timing:
  isr_change: off   # the weakness

expect:
  violations: [endless_loop]
