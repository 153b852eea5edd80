# The namespace lab with extension headers in place of NASes: LAB_CONFIG=config/extension-lab scripts/lab up
# yaml-language-server: $schema=../mnafwd.schema.json
node: {name: ingress, id: 1}

ports:
  - {name: east, type: ethernet, device: east}
  - {name: host, type: tun, device: mna0}

prefixes:
  - prefix: 198.51.100.0/24
    via: {port: east, gateway: 10.0.1.2}
    push:
      - 100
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
