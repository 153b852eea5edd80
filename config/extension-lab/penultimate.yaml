# The penultimate node. It runs the hop-by-hop instructions, and keeps the header when it pops.
# yaml-language-server: $schema=../mnafwd.schema.json
node: {name: penultimate, id: 3}

ports:
  - {name: west, type: ethernet, device: west}
  - {name: east, type: ethernet, device: east}

labels:
  - {in: 200, action: php, via: {port: east, gateway: 10.0.3.2}}
  - {in: 101, swap: [201], via: {port: west, gateway: 10.0.2.1}}

extension-header: {indicator: entropy-label}

mna:
  opcodes: {8: count}
  flags: {3: count}
  post-stack-opcodes: {9: count}
