# hazard-babbling-ack, with its cure.
#
#   camera -- r1 -- r2 -- obc
#             |
#           heater
#
# Router r1 takes from each node only the codes that are that node's to send,
# and switches a port off after three others. The camera times out while the
# computer is cut off, and so knows to try again.
name: hazard-babbling-ack-cured
description: The edge router refuses the false acknowledges, and switches the port off.
duration: 500us

network:
  routers:
    - name: r1
      guard_edges: true   # the cure
      disable_after: 3
    - r2
  nodes: [camera, obc, heater]
  links:
    - camera -- r1
    - heater -- r1
    - r1 -- r2
    - r2 -- obc

interrupts:
  - {id: 3, source: camera, handler: obc, every: 100us}

faults:
  - {kind: disconnect, link: r2 -- obc, at: 90us, for: 50us}
  - {kind: babble, device: heater, reply: true, id: 3}
