# An LSP of four routers, with a NAS and a post-stack header in every packet, and an Ethernet pseudowire.
#
#   h1 -------- ingress -------- transit -------- penultimate -------- egress -------- h2
#   192.0.2.1           10.0.1/24        10.0.2/24            10.0.3/24                198.51.100.1
#
#   docker exec clab-lsp-h1 ping -c 3 198.51.100.1
#   docker exec clab-lsp-h1 traceroute -ne 198.51.100.1
#   docker exec clab-lsp-ingress ping -c 3 172.16.0.2
#   docker exec clab-lsp-transit mnafwd stats transit
name: lsp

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
    ingress:
      binds: ["../config/lab/ingress.yaml:/etc/mnafwd/node.yaml:ro"]
      sysctls: {net.ipv4.ip_forward: 1, net.ipv6.conf.all.forwarding: 1}
      exec:
        - ip address add 192.0.2.254/24 dev west
        - ip address add 2001:db8:1::fe/64 dev west
        - ip address add 10.0.1.1/24 dev east
        # The node makes mna1, and may still be starting.
        - mnafwd-health --wait
        - ip address add 172.16.0.1/24 dev mna1
    transit:
      binds: ["../config/lab/transit.yaml:/etc/mnafwd/node.yaml:ro"]
      exec:
        - ip address add 10.0.1.2/24 dev west
        - ip address add 2001:db8:a1::2/64 dev west
        - ip address add 10.0.2.1/24 dev east
    penultimate:
      binds: ["../config/lab/penultimate.yaml:/etc/mnafwd/node.yaml:ro"]
      exec:
        - ip address add 10.0.2.2/24 dev west
        - ip address add 2001:db8:a2::2/64 dev west
        - ip address add 10.0.3.1/24 dev east
    egress:
      binds: ["../config/lab/egress.yaml:/etc/mnafwd/node.yaml:ro"]
      sysctls: {net.ipv4.ip_forward: 1, net.ipv6.conf.all.forwarding: 1}
      exec:
        - ip address add 10.0.3.2/24 dev west
        - ip address add 198.51.100.254/24 dev east
        - ip address add 2001:db8:2::fe/64 dev east
        - mnafwd-health --wait
        - ip address add 172.16.0.2/24 dev mna1
    h2:
      cmd: host
      exec:
        - ip address add 198.51.100.1/24 dev west
        - ip address add 2001:db8:2::1/64 dev west
        - ip route add 192.0.2.0/24 via 198.51.100.254
        - ip route add 2001:db8:1::/64 via 2001:db8:2::fe

  links:
    - endpoints: ["h1:east", "ingress:west"]
    - endpoints: ["ingress:east", "transit:west"]
    - endpoints: ["transit:east", "penultimate:west"]
    - endpoints: ["penultimate:east", "egress:west"]
    - endpoints: ["egress:east", "h2:west"]
