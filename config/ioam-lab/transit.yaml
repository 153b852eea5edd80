# The second node of the IOAM lab (docs/ioam.md). It needs no more than ids and somewhere to export to.
# yaml-language-server: $schema=../mnafwd.schema.json
node: {name: transit, id: 2}

ports:
  - {name: west, type: ethernet, device: west, id: 21}
  - {name: east, type: ethernet, device: east, id: 22}

labels:
  - {in: 100, swap: [200], via: {port: east, gateway: 10.0.2.2}}
  - {in: 201, action: php, via: {port: west, gateway: 10.0.1.1}}

ioam:
  export: {json: "-"}  # standard output, which the lab keeps as NODE.jsonl
