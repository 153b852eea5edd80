# The tail of the namespace lab's LSP (scripts/lab), and the head of the one back.
# yaml-language-server: $schema=../mnafwd.schema.json
node: {name: egress, id: 4}

ports:
  - {name: west, type: ethernet, device: west}
  - {name: host, type: tun, device: mna0}
  - {name: circuit, type: tap, device: mna1}

prefixes:
  - prefix: 192.0.2.0/24
    via: &penultimate {port: west, gateway: 10.0.3.1}
    push: &lsp
      - 101
      - scope: hbh
        actions: [{action: count}]
        post-stack: [{action: count}]
  - {prefix: "2001:db8:1::/64", via: *penultimate, push: *lsp}

pseudowires:
  - port: circuit
    via: *penultimate
    push:
      - 101
      - 901
      - scope: hbh
        actions: [{action: count}]
        post-stack: [{action: count}]

labels:
  - {in: 900, action: decap, via: {port: circuit}}

mna:
  opcodes: {8: count}
  post-stack-opcodes: {9: count}
