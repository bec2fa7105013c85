# Serve it with `spwemu serve lab-bench`, and connect an SSDTP2 client to port
# 10030. The client is obc, at logical address 32.
name: lab-bench
description: A bench for spwemu serve, where a TCP client reaches an RMAP memory and a camera through two routers.
duration: 30ms
network:
  rate: 10Mbit/s
  routers: [r1, r2]
  nodes:
    - {name: obc, address: 32, attach: {listen: "127.0.0.1:10030"}}
    - {name: memory, address: 33}
    - {name: camera, address: 34}
  links:
    - obc -- r1
    - r1 -- r2
    - r2 -- memory
    - r2 -- camera
interrupts:
  - {id: 3, source: obc, handler: camera}     # the client raises it
time_codes: {master: camera, every: 15.625ms} # 64 a second
traffic:
  - {from: camera, to: memory, rmap: write, memory_address: 0x1000, size: 1KiB, every: 100ms}
