# The link from r1 to r3 is restarting when the camera raises an interrupt. No
# harm should come of that: the interrupt takes the direct way, and is
# acknowledged.
#
#   camera -- r1 ---- r2 -- obc
#              \      /
#               - r3 -
#
# But this r1 keeps the codes for a link that is down, and sends them when it
# is back. By then every bit is clear, so the old interrupt passes for a new
# one.
#
# hazard-stale-code-cured is the same but for the cure.
name: hazard-stale-code
description: A code that waited for a link to restart arrives late, as a second interrupt.
duration: 500us

network:
  routers:
    - name: r1
      quirks: [queue_while_down]   # the weakness
    - r2
    - r3
  nodes: [camera, obc]
  links:
    - camera -- r1
    - r1 -- r2
    - r2 -- obc
    - r1 -- r3
    - r3 -- r2

interrupts:
  - {id: 3, source: camera, handler: obc, at: 100us}

faults:
  - {kind: disconnect, link: r1 -- r3, at: 95us, for: 5us}

expect:
  violations: [duplicate_delivery]
