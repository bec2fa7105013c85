# hazard-crossed-waves, with its cure.
#
#   camera -- r1 -- r2 -- obc
#            / |    |
#      heater  r4 - r3    (r3 -- r4 is slow)
#
# A bit that has just changed may not change again until the wave has died
# (T_ISRchange). Router r1 ignores the stray acknowledge, and the true one
# comes later.
name: hazard-crossed-waves-cured
description: A least time between changes of an ISR bit keeps two waves from circling.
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
  isr_change: auto   # the cure
