node: {id: 2}
ports:
  - {name: wan, type: udp, listen: "<transit>"}
labels:
  - {in: 100, action: pop, via: {port: wan, peer: "<penultimate>"}}
mna: {opcodes: {8: count, 9: count}, post-stack-opcodes: {9: count}}
icmp: {rate: 0}
ioam: {dex-rate: 10000, export: {ipfix: "<collector>"}}
