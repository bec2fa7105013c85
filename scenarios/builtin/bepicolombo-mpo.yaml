# Inspired by the payload network of BepiColombo's Mercury Planetary Orbiter.
# The shape is the mission's; the rates, traffic and interrupts are this
# scenario's own.
#
#   bela isa mermag    mertis mgns mixs    phebus serena simbio
#      \  |  /             \  |  /              \   |   /
#        r1 ---------------- r2 ----------------- r3 -- memory
#                                                  |
#                                                 obc
#
# Nine instruments behind chained routers fill a mass memory. One link is cut
# for a while, which costs the packet that was on it and nothing else.
name: bepicolombo-mpo
description: Inspired by BepiColombo MPO. Nine instruments behind chained routers fill a mass memory.
duration: 20ms

network:
  rate: 10Mbit/s
  routers:
    - {name: r1, watchdog: 5ms}
    - {name: r2, watchdog: 5ms}
    - {name: r3, watchdog: 5ms}
  nodes: [obc, memory, bela, isa, mermag, mertis, mgns, mixs, phebus, serena, simbio]
  links:
    - bela -- r1
    - isa -- r1
    - mermag -- r1
    - mertis -- r2
    - mgns -- r2
    - mixs -- r2
    - phebus -- r3
    - serena -- r3
    - {between: [simbio, r3], rate: 100Mbit/s}
    - {between: [r1, r2], rate: 100Mbit/s}
    - {between: [r2, r3], rate: 100Mbit/s}
    - {between: [r3, memory], rate: 100Mbit/s}
    - r3 -- obc

traffic:
  - {from: [bela, isa, mermag, mertis, mgns, mixs, phebus, serena], to: memory, size: 128, every: 2500us}
  # The camera has the most to say.
  - {from: simbio, to: memory, size: 4KiB, every: 2ms}
  # Commands from the computer.
  - {from: obc, to: [bela, mertis, simbio], size: 32, every: 5ms}

time_codes: {master: obc, every: 5ms}

interrupts:
  # The memory is nearly full; the computer warns the camera.
  - {id: 0, source: memory, handler: obc, every: 5ms}
  - {id: 1, source: obc, handler: simbio, every: 5ms, start: 200us}

faults:
  - {kind: disconnect, link: mertis -> r2, when: {code: data, nth: 300}, for: 100us}

expect:
  interrupts:
    - {id: [0, 1], max_latency: 10us, max_lost: 0}
