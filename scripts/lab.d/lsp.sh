# The lab that `scripts/lab up` builds without a topology:
#
#   h1 -------- ingress -------- transit -------- penultimate -------- egress -------- h2
#   192.0.2.1           10.0.1/24        10.0.2/24            10.0.3/24                198.51.100.1
#   2001:db8:1::1                                                                      2001:db8:2::1
#
# An Ethernet pseudowire joins the devices named mna1 of ingress (172.16.0.1) and egress (172.16.0.2).

# usage: link NODE DEVICE NODE DEVICE
link() {
    ip -n "$lab-$1" link add "$2" type veth peer name "$4" netns "$lab-$3"
    ip -n "$lab-$1" link set "$2" up
    ip -n "$lab-$3" link set "$4" up
}

# usage: address NODE DEVICE ADDRESS...
address() {
    local each
    for each in "${@:3}"; do
        ip -n "$lab-$1" address add "$each" dev "$2"
    done
}

wire() {
    local node
    for node in h1 "${routers[@]}" h2; do
        add_node "$node"
        # Addresses are usable at once, and the ICMP errors of the core pass although no route leads to their sources.
        inside "$node" sysctl -qw net.ipv6.conf.{all,default}.accept_dad=0 net.ipv4.conf.{all,default}.{rp_filter,send_redirects}=0
    done
    link h1 east ingress west
    link ingress east transit west
    link transit east penultimate west
    link penultimate east egress west
    link egress east h2 west

    address h1 east 192.0.2.1/24 2001:db8:1::1/64
    address ingress west 192.0.2.254/24 2001:db8:1::fe/64
    address ingress east 10.0.1.1/24
    address transit west 10.0.1.2/24 2001:db8:a1::2/64
    address transit east 10.0.2.1/24
    address penultimate west 10.0.2.2/24 2001:db8:a2::2/64
    address penultimate east 10.0.3.1/24
    address egress west 10.0.3.2/24
    address egress east 198.51.100.254/24 2001:db8:2::fe/64
    address h2 west 198.51.100.1/24 2001:db8:2::1/64

    ip -n "$lab-h1" route add default via 192.0.2.254
    ip -n "$lab-h1" route add default via 2001:db8:1::fe
    ip -n "$lab-h2" route add default via 198.51.100.254
    ip -n "$lab-h2" route add default via 2001:db8:2::fe
    for node in ingress egress; do
        inside "$node" sysctl -qw net.ipv4.ip_forward=1 net.ipv6.conf.all.forwarding=1
    done
}

has_pseudowire() {
    ip -n "$lab-ingress" link show mna1 &>/dev/null
}

lsp_up() {
    local node
    routers=(ingress transit penultimate egress)
    wire
    for node in "${routers[@]}"; do
        start "$node" mnafwd run "${LAB_CONFIG:-$root/config/lab}/$node.yaml"
    done
    await_routers
    if has_pseudowire; then
        address ingress mna1 172.16.0.1/24
        address egress mna1 172.16.0.2/24
    fi
    lsp_hints
}

lsp_hints() {
    local run capture='tcpdump -c 4 -Uw - -i west mpls'
    run="$(invocation) exec"
    # tcpdump insists on changing to a user of its own, whom a user namespace does not have.
    [[ -z ${LAB_OUTER_STATE:-} ]] || capture='dumpcap -q -c 4 -w - -i west -f mpls'
    cat <<HINT
The lab is up: h1 - ingress - transit - penultimate - egress - h2. Logs are in ${LAB_OUTER_STATE:-$state}. Try:

  $run h1 ping -c 3 198.51.100.1         # across the LSP; for IPv6, 2001:db8:2::1
  $run h1 traceroute -ne 198.51.100.1    # each hop, with its labels
HINT
    ! has_pseudowire || echo "  $run ingress ping -c 3 172.16.0.2      # across the pseudowire"
    cat <<HINT
  $run transit $capture | scripts/mnafwd decode -
  $run transit mnafwd watch transit      # what it does with its next packets, and why
  $run transit mnafwd stats transit
HINT
}
