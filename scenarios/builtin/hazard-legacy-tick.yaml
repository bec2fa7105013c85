# Interrupts and time-codes differ only in two flag bits. A device from before
# Distributed Interrupts may not look at those, and so reads interrupt 3 as
# time 3.
#
#   camera -- r1 -- obc
#             |
#            gyro    (legacy)
#
# The computer has sent times 1 and 2 when the camera raises interrupt 3. That
# is the value that the gyro expects next, so its clock ticks 50 us early.
#
# hazard-legacy-tick-cured is the same but for the cure.
name: hazard-legacy-tick
description: A legacy device takes an interrupt for a time-code, and ticks.
duration: 500us

network:
  routers:
    - name: r1
      ports:
        3: {send_interrupts: true, send_acks: true}   # the weakness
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

expect:
  violations: [false_tick]
