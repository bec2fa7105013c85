# hazard-short-queue, with its cure.
#
#   instruments -- r1 -- obc    (r1 -- obc is slow)
#
# An identifier has one interrupt under way at a time, so a queue of 32 holds
# all that can come.
name: hazard-short-queue-cured
description: A queue with room for every identifier loses none.
duration: 1ms

network:
  routers:
    - name: r1
      fifo_depth: 32   # the cure
  nodes: [instruments, obc]
  links:
    - instruments -- r1
    - {between: [r1, obc], rate: 2Mbit/s}

interrupts:
  - {id: 0-7, source: instruments, handler: obc, at: 100us}
