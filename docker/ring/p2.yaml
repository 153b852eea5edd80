# Node 2 of the ring. It adds itself to the traces.
# yaml-language-server: $schema=../../config/mnafwd.schema.json
node: {name: p2, id: 2}
management: {listen: "0.0.0.0:9464"}

ports:
  - {name: west, type: ethernet, device: west, id: 21}
  - {name: east, type: ethernet, device: east, id: 23}

labels:
  - {in: 16001, swap: 16001, via: &west {port: west, gateway: 10.0.12.1}}
  - {in: 16002, action: pop}
  - {in: 16003, swap: 16003, via: &east {port: east, gateway: 10.0.23.3}}
  - {in: 16004, swap: 16004, via: [*west, *east]}
