# The second node of the actions lab (docs/actions.md). It polices both slices towards h2.
# yaml-language-server: $schema=../mnafwd.schema.json
node: {name: transit}

ports:
  - {name: west, type: ethernet, device: west}
  - {name: east, type: ethernet, device: east}

labels:
  - {in: 100, swap: [200], via: {port: east, gateway: 10.0.2.2}}
  - {in: 201, action: php, via: {port: west, gateway: 10.0.1.1}}

slices:
  - {id: 7, rate-kbps: 800, burst-bytes: 100000}
  - {id: 8, rate-kbps: 800, burst-bytes: 100000}
