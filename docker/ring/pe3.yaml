# Node 3 of the ring. It ends the traces, and keeps statistics of them. The way back is plain MPLS.
# yaml-language-server: $schema=../../config/mnafwd.schema.json
node: {name: pe3, id: 3}
management: {listen: "0.0.0.0:9464"}

ports:
  - {name: north, type: ethernet, device: north, id: 32}
  - {name: south, type: ethernet, device: south, id: 34}
  - {name: host, type: tun, device: mna0, id: 30}

x-hops:
  - &north {port: north, gateway: 10.0.23.2}
  - &south {port: south, gateway: 10.0.34.4}

labels:
  - {in: 16001, swap: 16001, via: [*north, *south]}
  - {in: 16002, swap: 16002, via: *north}
  - {in: 16003, action: pop}
  - {in: 16004, swap: 16004, via: *south}

prefixes:
  - {prefix: 192.0.2.0/24, push: 16001, via: [*north, *south]}
  - {prefix: "2001:db8:1::/64", push: 16001, via: [*north, *south]}
