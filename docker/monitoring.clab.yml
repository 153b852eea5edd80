# The ring of ring.clab.yml, with Prometheus on http://127.0.0.1:9090 and a Grafana dashboard on http://127.0.0.1:3000.
#
#   docker exec clab-monitoring-h1 ping -q -c 300 -i 0.01 198.51.100.1
#   docker exec clab-monitoring-prometheus promtool query instant http://127.0.0.1:9090 mnafwd_port_up
name: monitoring

mgmt:
  network: mnafwd-monitoring
  ipv4-subnet: 172.29.64.0/24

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
      mgmt-ipv4: 172.29.64.31
      cmd: host
      exec:
        - ip address add 192.0.2.1/24 dev east
        - ip address add 2001:db8:1::1/64 dev east
        - ip route add 198.51.100.0/24 via 192.0.2.254
        - ip route add 2001:db8:2::/64 via 2001:db8:1::fe
        - ip route add 203.0.113.0/24 via 192.0.2.254
    pe1:
      mgmt-ipv4: 172.29.64.11
      binds: ["ring/pe1.yaml:/etc/mnafwd/node.yaml:ro"]
      sysctls: {net.ipv4.ip_forward: 1, net.ipv6.conf.all.forwarding: 1}
      exec:
        - ip address add 192.0.2.254/24 dev west
        - ip address add 2001:db8:1::fe/64 dev west
        - ip address add 10.0.12.1/24 dev north
        - ip address add 10.0.14.1/24 dev south
    p2:
      mgmt-ipv4: 172.29.64.12
      binds: ["ring/p2.yaml:/etc/mnafwd/node.yaml:ro"]
      exec:
        - ip address add 10.0.12.2/24 dev west
        - ip address add 10.0.23.2/24 dev east
    pe3:
      mgmt-ipv4: 172.29.64.13
      binds: ["ring/pe3.yaml:/etc/mnafwd/node.yaml:ro"]
      sysctls: {net.ipv4.ip_forward: 1, net.ipv6.conf.all.forwarding: 1}
      exec:
        - ip address add 10.0.23.3/24 dev north
        - ip address add 10.0.34.3/24 dev south
        - ip address add 198.51.100.254/24 dev east
        - ip address add 203.0.113.254/24 dev east
        - ip address add 2001:db8:2::fe/64 dev east
    legacy:
      mgmt-ipv4: 172.29.64.14
      binds: ["ring/legacy.yaml:/etc/mnafwd/node.yaml:ro"]
      exec:
        - ip address add 10.0.14.4/24 dev west
        - ip address add 10.0.34.4/24 dev east
    h2:
      mgmt-ipv4: 172.29.64.32
      cmd: host
      exec:
        - ip address add 198.51.100.1/24 dev west
        - ip address add 203.0.113.1/24 dev west
        - ip address add 2001:db8:2::1/64 dev west
        - ip route add 192.0.2.0/24 via 198.51.100.254
        - ip route add 2001:db8:1::/64 via 2001:db8:2::fe
    prometheus:
      image: prom/prometheus:v3.5.0
      image-pull-policy: IfNotPresent
      mgmt-ipv4: 172.29.64.21
      binds: ["monitoring/prometheus.yml:/etc/prometheus/prometheus.yml:ro"]
      ports: ["127.0.0.1:9090:9090"]
    grafana:
      image: grafana/grafana:12.1.0
      image-pull-policy: IfNotPresent
      mgmt-ipv4: 172.29.64.22
      binds:
        - monitoring/datasource.yml:/etc/grafana/provisioning/datasources/prometheus.yml:ro
        - monitoring/provider.yml:/etc/grafana/provisioning/dashboards/mnafwd.yml:ro
        - monitoring/dashboard.json:/etc/grafana/dashboards/mnafwd.json:ro
      env:
        GF_AUTH_ANONYMOUS_ENABLED: "true"
        GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/mnafwd.json
      ports: ["127.0.0.1:3000:3000"]

  links:
    - endpoints: ["h1:east", "pe1:west"]
    - endpoints: ["pe1:north", "p2:west"]
    - endpoints: ["p2:east", "pe3:north"]
    - endpoints: ["pe3:south", "legacy:east"]
    - endpoints: ["legacy:west", "pe1:south"]
    - endpoints: ["pe3:east", "h2:west"]
