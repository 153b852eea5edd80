# The tail of the actions lab (docs/actions.md). The way back is a third slice, and a third marked flow.
# yaml-language-server: $schema=../mnafwd.schema.json
node: {name: egress}

ports:
  - {name: west, type: ethernet, device: west}
  - {name: host, type: tun, device: mna0}

prefixes:
  - prefix: 192.0.2.0/24
    via: &penultimate {port: west, gateway: 10.0.3.1}
    push: &lsp
      - 101
      - scope: hbh
        actions: [{action: nrp-20, id: 100000}, {action: alternate-marking, flow: 1}]
  - {prefix: "2001:db8:1::/64", via: *penultimate, push: *lsp}

slices: [{id: 7}, {id: 8}, {id: 100000}]
