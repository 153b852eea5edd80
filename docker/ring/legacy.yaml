# Node 4 of the ring: a router without MNA. It only swaps labels, so the NASes under them pass unharmed.
# yaml-language-server: $schema=../../config/mnafwd.schema.json
node: {name: legacy, id: 4}
management: {listen: "0.0.0.0:9464"}
mna: {enabled: false}

ports:
  - {name: west, type: ethernet, device: west}
  - {name: east, type: ethernet, device: east}

labels:
  - {in: 16001, swap: 16001, via: &west {port: west, gateway: 10.0.14.1}}
  - {in: 16002, swap: 16002, via: [*west, &east {port: east, gateway: 10.0.34.3}]}
  - {in: 16003, swap: 16003, via: *east}
  - {in: 16004, action: pop}
