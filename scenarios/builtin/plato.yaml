# Inspired by the payload of PLATO. The shape is the mission's; the names,
# traffic and interrupts are this scenario's own.
#
#   dpu11..dpu16 ==+== meu1-a --+-- hub-a -- icu-a      main
#                  +== meu1-b --|-+
#   dpu21..dpu26 ==+== meu2-a --+ |
#                  +== meu2-b ----+ hub-b -- icu-b      redundant, and off
#
# Two units of six processors send their data at 10 Mbit/s to a router, which
# passes it on to the control unit at 100 Mbit/s.
name: plato
description: Inspired by PLATO. Twelve processors feed a control unit through main routers, beside a cold redundant side.
duration: 20ms

network:
  rate: 100Mbit/s
  routers:
    - meu1-a
    - meu2-a
    - hub-a
    - {name: meu1-b, power: off}
    - {name: meu2-b, power: off}
    - {name: hub-b, power: off}
  nodes:
    - icu-a
    - {name: icu-b, power: off}
    - dpu11
    - dpu12
    - dpu13
    - dpu14
    - dpu15
    - dpu16
    - dpu21
    - dpu22
    - dpu23
    - dpu24
    - dpu25
    - dpu26
  links:
    # Unit 1: each processor has a link to both of its routers.
    - {between: [dpu11, meu1-a], rate: 10Mbit/s}
    - {between: [dpu12, meu1-a], rate: 10Mbit/s}
    - {between: [dpu13, meu1-a], rate: 10Mbit/s}
    - {between: [dpu14, meu1-a], rate: 10Mbit/s}
    - {between: [dpu15, meu1-a], rate: 10Mbit/s}
    - {between: [dpu16, meu1-a], rate: 10Mbit/s}
    - {between: [dpu11, meu1-b], rate: 10Mbit/s}
    - {between: [dpu12, meu1-b], rate: 10Mbit/s}
    - {between: [dpu13, meu1-b], rate: 10Mbit/s}
    - {between: [dpu14, meu1-b], rate: 10Mbit/s}
    - {between: [dpu15, meu1-b], rate: 10Mbit/s}
    - {between: [dpu16, meu1-b], rate: 10Mbit/s}
    # Unit 2: each processor has a link to both of its routers.
    - {between: [dpu21, meu2-a], rate: 10Mbit/s}
    - {between: [dpu22, meu2-a], rate: 10Mbit/s}
    - {between: [dpu23, meu2-a], rate: 10Mbit/s}
    - {between: [dpu24, meu2-a], rate: 10Mbit/s}
    - {between: [dpu25, meu2-a], rate: 10Mbit/s}
    - {between: [dpu26, meu2-a], rate: 10Mbit/s}
    - {between: [dpu21, meu2-b], rate: 10Mbit/s}
    - {between: [dpu22, meu2-b], rate: 10Mbit/s}
    - {between: [dpu23, meu2-b], rate: 10Mbit/s}
    - {between: [dpu24, meu2-b], rate: 10Mbit/s}
    - {between: [dpu25, meu2-b], rate: 10Mbit/s}
    - {between: [dpu26, meu2-b], rate: 10Mbit/s}
    # The main side, then the redundant one.
    - meu1-a -- hub-a
    - meu2-a -- hub-a
    - hub-a -- icu-a
    - meu1-b -- hub-b
    - meu2-b -- hub-b
    - hub-b -- icu-b

traffic:
  # A packet holds the fast links for as long as its slow link takes to send it,
  # so all twelve processors together get no more than one of them could.
  - from: [dpu11, dpu12, dpu13, dpu14, dpu15, dpu16, dpu21, dpu22, dpu23, dpu24, dpu25, dpu26]
    to: icu-a
    size: 256
    mean_gap: 5ms
  # The control unit reads the status of a processor that calls it.
  - {from: icu-a, to: dpu11, rmap: read, size: 16, on_interrupt: 1}
  - {from: icu-a, to: dpu21, rmap: read, size: 16, on_interrupt: 2}
  # And it reads the ISR and the counters of each unit's router.
  - {from: icu-a, to: [meu1-a, meu2-a], rmap: read, size: 32, every: 10ms}

time_codes: {master: icu-a, every: 2500us}

interrupts:
  - {id: 1, source: dpu11, handler: icu-a, every: 4ms}
  - {id: 2, source: dpu21, handler: icu-a, every: 4ms, start: 2ms}

expect:
  interrupts:
    - {id: [1, 2], max_latency: 10us, max_lost: 0}
