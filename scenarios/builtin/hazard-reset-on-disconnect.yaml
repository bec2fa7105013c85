# A source that raises an interrupt sets a bit and starts a timer. Its software
# then waits for one of two things: the acknowledge, or the timeout.
#
#   camera -- r1 -- obc
#
# This camera clears its bits and timers whenever its link drops, as an early
# draft of the protocol asked. The link drops just after a raise. The
# acknowledge is lost, no timer is left to run out, and the software waits for
# ever.
#
# hazard-reset-on-disconnect-cured is the same but for the cure.
name: hazard-reset-on-disconnect
description: A link error wipes the timer of a source, whose host then waits for ever.
duration: 500us

network:
  routers: [r1]
  nodes:
    - name: camera
      quirks: [reset_on_disconnect]   # the weakness
    - obc
  links:
    - camera -- r1
    - r1 -- obc

interrupts:
  - {id: 3, source: camera, handler: obc, at: 100us}

faults:
  - {kind: disconnect, link: camera -- r1, at: 101us, for: 5us}

expect:
  violations: [no_outcome]
