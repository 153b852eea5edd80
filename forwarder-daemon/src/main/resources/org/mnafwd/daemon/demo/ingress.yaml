node: {id: 1}
ports:
  - {name: wan, type: udp, listen: "<ingress>"}
  - {name: host, type: tun, device: mna0}
prefixes:
  - prefix: 198.51.100.0/24
    via: {port: wan, peer: "<transit>"}
    push:
      - 100
      - {scope: select, actions: [{opcode: 8}]}
      - 200
      - {scope: hbh, actions: [{opcode: 9}, {opcode: 60}], post-stack: [{opcode: 9}]}
  - prefix: 203.0.113.0/24
    via: {port: wan, peer: "<transit>"}
    push:
      - 100
      - 200
      - {scope: hbh, unknown: drop, actions: [{opcode: 61}]}
  - prefix: 198.51.100.128/25
    via: {port: wan, peer: "<transit>"}
    push:
      - 100
      - 200
      - {scope: hbh, post-stack: [{action: ioam, option: direct-export, sample: 1}]}
mna: {opcodes: {8: count, 9: count}, post-stack-opcodes: {9: count}}
icmp: {rate: 0}
ioam: {dex-rate: 10000, export: {ipfix: "<collector>"}}
