node: {id: 4}
ports:
  - {name: wan, type: udp, listen: "<egress>"}
  - {name: host, type: tun, device: mna0}
mna: {opcodes: {8: count, 9: count}, post-stack-opcodes: {9: count}}
icmp: {rate: 0}
ioam: {dex-rate: 10000, export: {ipfix: "<collector>"}}
