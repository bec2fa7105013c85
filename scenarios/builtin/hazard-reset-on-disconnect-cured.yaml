# hazard-reset-on-disconnect, with its cure.
#
#   camera -- r1 -- obc
#
# A link error leaves bits and timers alone. The acknowledge is still lost, but
# the timer runs out and the software hears of it.
name: hazard-reset-on-disconnect-cured
description: The timer outlives a link error, so the host hears of a timeout.
duration: 500us

network:
  routers: [r1]
  nodes:
    - name: camera
      quirks: []   # the cure
    - obc
  links:
    - camera -- r1
    - r1 -- obc

interrupts:
  - {id: 3, source: camera, handler: obc, at: 100us}

faults:
  - {kind: disconnect, link: camera -- r1, at: 101us, for: 5us}
