# A node that reads only five LSEs deep.
# yaml-language-server: $schema=../mnafwd.schema.json
node: {name: transit, id: 2}

ports:
  - {name: west, type: ethernet, device: west}
  - {name: east, type: ethernet, device: east}

labels:
  - {in: 16002, action: pop, via: {port: east, gateway: 10.0.2.2}}
  - {in: 26002, action: pop, via: {port: west, gateway: 10.0.1.1}}

mna:
  readable-depth: 5
  opcodes: {8: count}
  flags: {3: count}
  post-stack-opcodes: {9: count}
