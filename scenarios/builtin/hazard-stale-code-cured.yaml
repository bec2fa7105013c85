# hazard-stale-code, with its cure.
#
#   camera -- r1 ---- r2 -- obc
#              \      /
#               - r3 -
#
# Router r1 drops a code for a link that is not running, so nothing stale is
# left to send.
name: hazard-stale-code-cured
description: A code for a link that is down is dropped, and none arrives late.
duration: 500us

network:
  routers:
    - name: r1
      quirks: []   # the cure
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
