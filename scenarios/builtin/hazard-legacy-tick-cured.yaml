# hazard-legacy-tick, with its cure.
#
#   camera -- r1 -- obc
#             |
#            gyro    (legacy)
#
# The port that faces the gyro sends it time-codes, but no interrupt and no
# acknowledge.
name: hazard-legacy-tick-cured
description: The router sends a legacy device nothing but time-codes.
duration: 500us

network:
  routers:
    - name: r1
      ports:
        3: {send_interrupts: false, send_acks: false}   # the cure
  nodes:
    - camera
    - obc
    - {name: gyro, support: legacy}
  links:
    - camera -- r1
    - obc -- r1
    - gyro -- r1.3

time_codes: {master: obc, every: 100us}

interrupts:
  - {id: 3, source: camera, handler: obc, at: 250us}
