# A legacy node, which knows nothing of NASes.
# yaml-language-server: $schema=../mnafwd.schema.json
node: {name: penultimate, id: 3}

ports:
  - {name: west, type: ethernet, device: west}
  - {name: east, type: ethernet, device: east}

labels:
  - {in: 16003, action: pop, via: {port: east, gateway: 10.0.3.2}}
  - {in: 26003, action: pop, via: {port: west, gateway: 10.0.2.1}}

mna: {enabled: false}
