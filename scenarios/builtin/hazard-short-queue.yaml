# Eight interrupts come in at 100 Mbit/s and must leave at 2 Mbit/s, so they
# queue at the slow port.
#
#   instruments -- r1 -- obc    (r1 -- obc is slow)
#
# This router has room for four. It drops the rest, and the computer never
# hears of them.
#
# hazard-short-queue-cured is the same but for the cure.
name: hazard-short-queue
description: A burst of interrupts overflows the short queue of a slow port.
duration: 1ms

network:
  routers:
    - name: r1
      fifo_depth: 4   # the weakness
  nodes: [instruments, obc]
  links:
    - instruments -- r1
    - {between: [r1, obc], rate: 2Mbit/s}

interrupts:
  - {id: 0-7, source: instruments, handler: obc, at: 100us}

expect:
  violations: [fifo_overflow, lost_interrupt]
