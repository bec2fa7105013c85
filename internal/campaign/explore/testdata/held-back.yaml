# Two copies of interrupt 3 reach r 52 ns apart, just past the window of its
# quirk. But interrupt 5 comes 5 ns after the first, and if r takes it first, the
# second copy falls inside the window.
duration: 200us
network:
  routers: [{name: r, quirks: [non_atomic_isr]}]
  nodes: [camera, gyro, obc]
  links:
    - camera -- r.1
    - {between: [camera, r.2], delay: 52ns}
    - {between: [gyro, r.3], delay: 5ns}
    - obc -- r.4
interrupts:
  - {id: 3, source: camera, handler: obc, at: 100us}
  - {id: 5, source: gyro, handler: obc, at: 100us}
