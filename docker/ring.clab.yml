# A segment-routed ring. Node N has the segment 1600N, and the link between nodes M and N is 10.0.MN.0/24.
#
#                     .---- p2 (2) ----.
#   h1 ---- pe1 (1) -<                  >- pe3 (3) ---- h2
#   192.0.2.1         '-- legacy (4) --'                198.51.100.1: flows take either side
#                                                       203.0.113.1: steered through p2
#
# Each packet from h1 carries an IOAM trace. The legacy node knows nothing of it, and so is missing from its path.
#
#   docker exec clab-ring-h1 traceroute -ne 198.51.100.1
#   docker exec clab-ring-h1 ping -c 3 203.0.113.1
#   docker exec clab-ring-pe3 mnafwd stats pe3
name: ring

topology:
  defaults:
    kind: linux
    image: mnafwd:latest
    image-pull-policy: never
    # Addresses are usable at once. Traceroute gets every answer, even from an address that no route leads to.
    sysctls:
      net.ipv6.conf.default.accept_dad: 0
      net.ipv4.icmp_ratelimit: 0
      net.ipv4.conf.all.rp_filter: 0
      net.ipv4.conf.default.rp_filter: 0

  nodes:
    h1:
      cmd: host
      exec:
        - ip address add 192.0.2.1/24 dev east
        - ip address add 2001:db8:1::1/64 dev east
        - ip route add 198.51.100.0/24 via 192.0.2.254
        - ip route add 2001:db8:2::/64 via 2001:db8:1::fe
        - ip route add 203.0.113.0/24 via 192.0.2.254
    pe1:
      binds: ["ring/pe1.yaml:/etc/mnafwd/node.yaml:ro"]
      sysctls: {net.ipv4.ip_forward: 1, net.ipv6.conf.all.forwarding: 1}
      exec:
        - ip address add 192.0.2.254/24 dev west
        - ip address add 2001:db8:1::fe/64 dev west
        - ip address add 10.0.12.1/24 dev north
        - ip address add 10.0.14.1/24 dev south
    p2:
      binds: ["ring/p2.yaml:/etc/mnafwd/node.yaml:ro"]
      exec:
        - ip address add 10.0.12.2/24 dev west
        - ip address add 10.0.23.2/24 dev east
    pe3:
      binds: ["ring/pe3.yaml:/etc/mnafwd/node.yaml:ro"]
      sysctls: {net.ipv4.ip_forward: 1, net.ipv6.conf.all.forwarding: 1}
      exec:
        - ip address add 10.0.23.3/24 dev north
        - ip address add 10.0.34.3/24 dev south
        - ip address add 198.51.100.254/24 dev east
        - ip address add 203.0.113.254/24 dev east
        - ip address add 2001:db8:2::fe/64 dev east
    legacy:
      binds: ["ring/legacy.yaml:/etc/mnafwd/node.yaml:ro"]
      exec:
        - ip address add 10.0.14.4/24 dev west
        - ip address add 10.0.34.4/24 dev east
    h2:
      cmd: host
      exec:
        - ip address add 198.51.100.1/24 dev west
        - ip address add 203.0.113.1/24 dev west
        - ip address add 2001:db8:2::1/64 dev west
        - ip route add 192.0.2.0/24 via 198.51.100.254
        - ip route add 2001:db8:1::/64 via 2001:db8:2::fe

  links:
    - endpoints: ["h1:east", "pe1:west"]
    - endpoints: ["pe1:north", "p2:west"]
    - endpoints: ["p2:east", "pe3:north"]
    - endpoints: ["pe3:south", "legacy:east"]
    - endpoints: ["legacy:west", "pe1:south"]
    - endpoints: ["pe3:east", "h2:west"]
