# The head of the namespace lab's LSP (scripts/lab), and the tail of the one back.
# yaml-language-server: $schema=../mnafwd.schema.json
node: {name: ingress, id: 1}

ports:
  - {name: east, type: ethernet, device: east}
  - {name: host, type: tun, device: mna0}
  - {name: circuit, type: tap, device: mna1}

prefixes:
  - prefix: 198.51.100.0/24
    via: &transit {port: east, gateway: 10.0.1.2}
    push: &lsp
      - 100
      - scope: hbh
        actions: [{action: count}]
        post-stack: [{action: count}]
  - {prefix: "2001:db8:2::/64", via: *transit, push: *lsp}

pseudowires:
  - port: circuit
    via: *transit
    push:
      - 100
      - 900
      - scope: hbh
        actions: [{action: count}]
        post-stack: [{action: count}]

labels:
  - {in: 901, action: decap, via: {port: circuit}}

mna:
  opcodes: {8: count}
  post-stack-opcodes: {9: count}
