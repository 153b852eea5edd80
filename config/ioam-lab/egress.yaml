# The tail of the IOAM lab (docs/ioam.md). It removes the options, keeps statistics of them, and exports them.
# yaml-language-server: $schema=../mnafwd.schema.json
node: {name: egress, id: 4}
management: {listen: "127.0.0.1:9464"}

ports:
  - {name: west, type: ethernet, device: west, id: 41}
  - {name: host, type: tun, device: mna0, id: 42}

prefixes:
  - {prefix: 192.0.2.0/24, push: [101], via: &penultimate {port: west, gateway: 10.0.3.1}}
  - {prefix: "2001:db8:1::/64", push: [101], via: *penultimate}

ioam:
  export: {json: "-", ipfix: 127.0.0.1}  # standard output, which the lab keeps as NODE.jsonl
