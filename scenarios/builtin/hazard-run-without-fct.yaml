# The computer has stopped reading, and the camera's image has filled its receive
# buffer, when their link is cut for 5 us. That breaks the image, as it must.
#
#   camera -- obc
#
# With no room, obc sends no FCT, so the camera never gets past Connecting. But
# by the 2008 issue obc enters Run on the camera's FCT alone. It sends its
# commands to an end that cannot take them, and loses all twenty, long after the
# cut has healed.
#
# hazard-run-without-fct-cured is the same but for the cure.
name: hazard-run-without-fct
description: An end with a full buffer enters Run alone, and loses the packets that it sends.
duration: 2ms

network:
  nodes:
    - camera
    - name: obc
      standard: 2008   # the weakness
  links:
    - camera -- obc

traffic:
  - {from: camera, to: obc, size: 200, at: [150us, 1.5ms]}
  - {from: obc, to: camera, size: 8, start: 400us, every: 20us, count: 20}

faults:
  - {kind: stall, device: obc, at: 100us, for: 1ms}
  - {kind: disconnect, link: camera -- obc, at: 300us, for: 5us}

expect:
  violations: [packet_lost]
