# The head of the actions lab (docs/actions.md). IPv4 and IPv6 each get a slice and a marked flow.
# yaml-language-server: $schema=../mnafwd.schema.json
node: {name: ingress}

ports:
  - {name: east, type: ethernet, device: east}
  - {name: host, type: tun, device: mna0}

prefixes:
  - prefix: 198.51.100.0/24
    via: &transit {port: east, gateway: 10.0.1.2}
    push:
      - 100
      - scope: hbh
        actions: [{action: nrp-13, id: 7}, {action: alternate-marking, flow: 4}]
  - prefix: "2001:db8:2::/64"
    via: *transit
    push:
      - 100
      - scope: hbh
        actions: [{action: entropy-nrp, id: 8}, {action: alternate-marking, flow: 6}]

# Without a rate, a slice is only counted.
slices: [{id: 7}, {id: 8}, {id: 100000}]
