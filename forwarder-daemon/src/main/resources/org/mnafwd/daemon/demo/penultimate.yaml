node: {id: 3}
ports:
  - {name: wan, type: udp, listen: "<penultimate>"}
labels:
  - {in: 200, action: php, via: {port: wan, peer: "<egress>"}}
mna: {opcodes: {8: count, 9: count}, post-stack-opcodes: {9: count}}
icmp: {rate: 0}
ioam: {dex-rate: 10000, export: {ipfix: "<collector>"}}
