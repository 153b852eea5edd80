# The way back needs no copy of its NAS: stack-management has transit move label 901 above it.
# yaml-language-server: $schema=../mnafwd.schema.json
node: {name: egress, id: 4}

ports:
  - {name: west, type: ethernet, device: west}
  - {name: host, type: tun, device: mna0}

prefixes:
  - prefix: 192.0.2.0/24
    via: {port: west, gateway: 10.0.3.1}
    push:
      - 26003
      - 26002
      - scope: hbh
        actions: [{action: stack-management, move: 1}]
      - 901

labels:
  - {in: 900, action: decap, via: {port: host}}

mna:
  opcodes: {8: count}
  flags: {3: count}
  post-stack-opcodes: {9: count}
