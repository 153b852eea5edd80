# The third node of the actions lab (docs/actions.md). It counts marked flows with no setting at all.
# yaml-language-server: $schema=../mnafwd.schema.json
node: {name: penultimate}

ports:
  - {name: west, type: ethernet, device: west}
  - {name: east, type: ethernet, device: east}

labels:
  - {in: 200, action: php, via: {port: east, gateway: 10.0.3.2}}
  - {in: 101, swap: [201], via: {port: west, gateway: 10.0.2.1}}
