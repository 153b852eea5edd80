# The namespace lab as a segment-routed path with a legacy node: LAB_CONFIG=config/segment-lab scripts/lab up
# This node builds its stack from the path. `mnafwd check` shows the result.
# yaml-language-server: $schema=../mnafwd.schema.json
node: {name: ingress, id: 1}

ports:
  - {name: east, type: ethernet, device: east}
  - {name: host, type: tun, device: mna0}

prefixes:
  - prefix: 198.51.100.0/24
    via: {port: east, gateway: 10.0.1.2}
    path:
      mtu: 1400
      hbh: {actions: [{action: count}], post-stack: [{action: count}]}
      i2e: {actions: [{flags: [3]}]}
      nodes:
        - name: transit
          label: 16002
          action: pop
          select: {actions: [{flags: [3]}]}
          capabilities: {readable-depth: 5}
        - {name: penultimate, label: 16003, action: pop, capabilities: {mna: false}}
        - {name: egress, label: 900}

labels:
  - {in: 901, action: decap, via: {port: host}}

mna:
  opcodes: {8: count}
  flags: {3: count}
  post-stack-opcodes: {9: count}
