# The group tcp of scripts/compare: one TCP stream over an LSP with a NAS, against Linux's IP forwarding on the same links.
#
#   client ---- ingress ==== transit ==== egress ---- server
#
# The core's links (====) have TSO and GSO off, so both contenders send each packet there. All five share both cores.

chain=(client ingress transit egress server)
chain_pids=()

# usage: at PLACE COMMAND...
at() {
    ip netns exec "compare-$$-$1" taskset -c "$tester_cpu,$router_cpu" "${@:2}"
}

# Link N joins the device east of place N, 10.1.N.1, to the device west of the next, 10.1.N.2.
tcp_prepare() {
    local place link
    { command -v iperf3 && command -v ethtool; } >/dev/null || fail "The group tcp needs two tools: apt install iperf3 ethtool"
    for place in "${chain[@]}"; do
        ip netns add "compare-$$-$place"
        at "$place" sysctl -qw net.ipv4.ip_forward=1 net.ipv4.conf.all.rp_filter=0 net.ipv4.conf.default.rp_filter=0
    done
    for link in 0 1 2 3; do
        at "${chain[link]}" ip link add east address "$east_mac" up type veth \
            peer name west address "$west_mac" netns "compare-$$-${chain[link + 1]}"
        at "${chain[link]}" ip address add "10.1.$link.1/24" dev east
        at "${chain[link + 1]}" ip address add "10.1.$link.2/24" dev west
        at "${chain[link + 1]}" ip link set west up
    done
    for link in 1 2; do
        at "${chain[link]}" ethtool -K east tso off gso off
        at "${chain[link + 1]}" ethtool -K west tso off gso off
    done
    at client ip route add default via 10.1.0.2
    at server ip route add default via 10.1.3.1
    echo "TCP uses this machine's congestion control: $(at client sysctl -n net.ipv4.tcp_congestion_control)" >&2
}

# usage: chain_start PLACE TEXT_WHEN_READY COMMAND...
chain_start() {
    : >"$work/log"
    ip netns exec "compare-$$-$1" taskset -c "$tester_cpu,$router_cpu" "${@:3}" >>"$work/log" 2>&1 </dev/null &
    chain_pids+=($!)
    await "$1" grep -q "$2" "$work/log"
}

chain_stop() {
    local pid
    for pid in "${chain_pids[@]}"; do
        stop "$pid"
    done
    chain_pids=()
}

tcp_clean_up() {
    local place
    chain_stop
    for place in "${chain[@]}"; do
        ip netns delete "compare-$$-$place" 2>/dev/null || true
    done
}

# usage: edge_config IO OFFLOAD DEVICE PEER_MAC FAR_PREFIX LABEL_OUT LABEL_IN
edge_config() {
    cat <<CONFIG
ports:
  - {name: core, type: ethernet, device: $3, io: $1}
  - {name: host, type: tun, device: mna0, offload: $2}
prefixes: [{prefix: $5, push: [$6, {scope: hbh, actions: [{action: count}]}], via: {port: core, mac: "$4"}}]
labels: [{in: $7, action: pop}]
mna: {opcodes: {8: count}}
CONFIG
}

# usage: over_lsp NAME IO OFFLOAD
over_lsp() {
    local place
    edge_config "$2" "$3" east "$west_mac" 10.1.3.0/24 100 201 >"$work/ingress.yaml"
    edge_config "$2" "$3" west "$east_mac" 10.1.0.0/24 101 200 >"$work/egress.yaml"
    cat >"$work/transit.yaml" <<CONFIG
ports:
  - {name: west, type: ethernet, device: west, io: $2}
  - {name: east, type: ethernet, device: east, io: $2}
labels:
  - {in: 100, swap: [200], via: {port: east, mac: "$west_mac"}}
  - {in: 101, swap: [201], via: {port: west, mac: "$east_mac"}}
mna: {opcodes: {8: count}}
CONFIG
    for place in ingress transit egress; do
        chain_start "$place" 'is forwarding' "$program" run "$work/$place.yaml"
    done
    # Three JVMs compile on the two cores that carry the stream.
    stream "$1" 10
}

# usage: kernel_routes add|delete
# They exist only in Linux's turn, so that nothing can cross beside the LSP.
kernel_routes() {
    at ingress ip route "$1" 10.1.3.0/24 via 10.1.1.2
    at transit ip route "$1" 10.1.3.0/24 via 10.1.2.2
    at transit ip route "$1" 10.1.0.0/24 via 10.1.1.1
    at egress ip route "$1" 10.1.0.0/24 via 10.1.2.1
}

# The time for which the two cores have been busy, in clock ticks.
busy_ticks() {
    awk -v a="cpu$tester_cpu" -v b="cpu$router_cpu" '$1 == a || $1 == b { sum += $2 + $3 + $4 + $7 + $8 } END { print sum }' /proc/stat
}

# usage: send_for SECONDS
send_for() {
    at client timeout $(($1 + 30)) iperf3 --client 10.1.3.2 --time "$1" --format m >"$work/stream" 2>&1 ||
        fail "The stream failed:"$'\n'"$(<"$work/stream")"
}

# usage: stream NAME WARM_UP_SECONDS
stream() {
    local before figures
    chain_start server listening iperf3 --server --forceflush
    send_for "$2"
    await "iperf3's second test" grep -q 'test #2' "$work/log"
    before=$(busy_ticks)
    send_for "$seconds"
    figures=$(awk -v ticks=$(($(busy_ticks) - before)) -v hertz="$(getconf CLK_TCK)" -v seconds="$seconds" \
        '/receiver$/ { rate = $(NF - 2) / 1000; printf "%.2f\t%.2f", rate, ticks / hertz / (rate / 8 * seconds) }' "$work/stream")
    echo "round $round of $rounds: $1: Gb/s, and CPU seconds a GB: $figures" >&2
    printf '%s\t%s\t%s\n' "$round" "$1" "$figures" >>"$work/tcp-results"
    chain_stop
}

tcp_turn() {
    if [[ $1 == theirs ]]; then
        kernel_routes add
        stream "Linux IP forwarding" 1
        kernel_routes delete
    else
        over_lsp "mnafwd packet" packet true
        over_lsp "mnafwd xdp" xdp true
        over_lsp "mnafwd packet, offload: false" packet false
    fi
}
