# The third node of the IOAM lab (docs/ioam.md). It pops the label, and leaves the options for the egress.
# yaml-language-server: $schema=../mnafwd.schema.json
node: {name: penultimate, id: 3}

ports:
  - {name: west, type: ethernet, device: west, id: 31}
  - {name: east, type: ethernet, device: east, id: 32}

labels:
  - {in: 200, action: php, via: {port: east, gateway: 10.0.3.2}}
  - {in: 101, swap: [201], via: {port: west, gateway: 10.0.2.1}}

ioam:
  export: {json: "-"}  # standard output, which the lab keeps as NODE.jsonl
