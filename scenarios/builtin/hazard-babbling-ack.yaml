# An acknowledge carries an identifier and nothing else. The source cannot tell
# who sent it.
#
#   camera -- r1 -- r2 -- obc
#             |
#           heater
#
# The computer is cut off, so nobody serves the camera. But a faulty heater
# answers every interrupt that it hears, and the camera believes that it was
# served.
#
# hazard-babbling-ack-cured is the same but for the cure.
name: hazard-babbling-ack
description: A faulty node acknowledges an interrupt that no handler got.
duration: 500us

network:
  routers:
    - name: r1
      guard_edges: false   # the weakness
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

expect:
  violations: [false_ack]
