# The transit node. It runs the hop-by-hop instructions, and keeps the header when it pops.
# yaml-language-server: $schema=../mnafwd.schema.json
node: {name: transit, id: 2}

ports:
  - {name: west, type: ethernet, device: west}
  - {name: east, type: ethernet, device: east}

labels:
  - {in: 100, swap: [200], via: {port: east, gateway: 10.0.2.2}}
  - {in: 201, action: php, via: {port: west, gateway: 10.0.1.1}}

extension-header: {indicator: entropy-label}

mna:
  opcodes: {8: count}
  flags: {3: count}
  post-stack-opcodes: {9: count}
