# The tail of the LSP, and the head of the one back.
# yaml-language-server: $schema=../mnafwd.schema.json
node: {name: egress, id: 4}

ports:
  - {name: west, type: ethernet, device: west}
  - {name: host, type: tun, device: mna0}

prefixes:
  - prefix: 192.0.2.0/24
    via: {port: west, gateway: 10.0.3.1}
    push:
      - 101
      - extension-header:
          hbh:
            actions: [{action: count}, {action: entropy-nrp, id: 7}]
            post-stack: [{action: ioam, option: incremental-trace, hops: 4, fields: [node]}]
          i2e:
            actions: [{flags: [3]}]
            post-stack: [{action: count}]

extension-header: {indicator: entropy-label}

mna:
  opcodes: {8: count}
  flags: {3: count}
  post-stack-opcodes: {9: count}
