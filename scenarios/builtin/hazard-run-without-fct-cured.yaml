# hazard-run-without-fct, with its cure.
#
#   camera -- obc
#
# By Rev.1, obc enters Run only once it has sent an FCT. Its commands wait until
# it reads again, and all arrive. The cut still breaks the image that it strikes.
name: hazard-run-without-fct-cured
description: An end with a full buffer stays out of Run, and its packets wait.
duration: 2ms

network:
  nodes:
    - camera
    - name: obc
      standard: rev1   # the cure
  links:
    - camera -- obc

traffic:
  - {from: camera, to: obc, size: 200, at: [150us, 1.5ms]}
  - {from: obc, to: camera, size: 8, start: 400us, every: 20us, count: 20}

faults:
  - {kind: stall, device: obc, at: 100us, for: 1ms}
  - {kind: disconnect, link: camera -- obc, at: 300us, for: 5us}
