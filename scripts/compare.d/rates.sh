# The groups of scripts/compare that measure rates.
#
# A shared machine's speed drifts by more in a second than these forwarders differ. So both run at once, each in a lab of its
# own with its own generator, and the two labs have the cores in turn for 50 ms.

slice_us=50000
nas_stack='[100, {scope: hbh, actions: [{opcode: 8}, {opcode: 9}], post-stack: [{opcode: 9}]}]'
# The default fields: ids, timestamp and transit delay. Both sides get frames of the size that this stack needs.
trace_stack='[100, {scope: hbh, post-stack: [{action: ioam, option: preallocated-trace, hops: 4}]}]'
trace_frame_bytes=168
frames=(--out out --in in --mac "$west_mac" --io xdp)
datagrams=(--udp 10.0.1.2 --listen 10.0.2.2)
ours=
rival_name=
generators=()

write_configs() {
    local io mna='mna: {opcodes: {8: count, 9: count}, post-stack-opcodes: {9: count}}'
    for io in xdp packet; do
        cat >"$work/$io.yaml" <<CONFIG
ports:
  - {name: west, type: ethernet, device: west, io: $io}
  - {name: east, type: ethernet, device: east, io: $io}
$mna
labels:
  - {in: 100, swap: [200], via: &sink {port: east, mac: "$sink_mac"}}
CONFIG
    done
    seq 101 100099 | awk '{ print "  - {in: " $1 ", swap: [" $1 + 100 "], via: *sink}" }' >>"$work/xdp.yaml"
    cat >"$work/ioam.yaml" <<CONFIG
node: {id: 2}
ports:
  - {name: west, type: ethernet, device: west, io: xdp, id: 21}
  - {name: east, type: ethernet, device: east, io: xdp, id: 22}
labels: [{in: 100, swap: [200], via: {port: east, mac: "$sink_mac"}}]
CONFIG
    cat >"$work/udp.yaml" <<CONFIG
ports: [{name: wan, type: udp, listen: 10.0.1.2}]
labels: [{in: 100, swap: [200], via: {port: wan, peer: 10.0.2.2}}]
CONFIG
}

# usage: start_pair CONFIG RIVAL_NAME COMMAND_THAT_STARTS_THE_RIVAL...
start_pair() {
    start_mnafwd "$1"
    ours=$contender
    rival_name=$2
    MNAFWD_RUN_DIR=$work/rival router=$rival_router "${@:3}"
}

stop_pair() {
    stop "$ours"
    ours=
    router=$rival_router stop_contender
}

# usage: generate SIDE NAMESPACE ROUTER_PID WARM_UP_SECONDS BENCH_OPTIONS...
# A generator has half of the time, so its times are doubled, and so are its rates afterwards.
generate() {
    ip netns exec "$2" taskset -c "$tester_cpu" "$root/scripts/mnafwd" bench --rate max --json --pid "$3" \
        --warm-up $((2 * $4)) --duration "$(awk -v s="$seconds" 'BEGIN { print 2 * s }')" "${@:5}" \
        >"$work/$1.json" 2>"$work/$1.errors" </dev/null &
    generators[$1]=$!
}

# Alternates until both generators have ended. It starts no process, and keeps to the clock.
take_turns() {
    local routers=("$ours" "$contender") side=0 due=${EPOCHREALTIME//[!0-9]/} left never
    exec {never}<> <(:)
    while kill -0 "${generators[0]}" || kill -0 "${generators[1]}"; do
        kill -STOP "${generators[1 - side]}" "${routers[1 - side]}" || true
        kill -CONT "${routers[side]}" "${generators[side]}" || true
        due=$((due + slice_us))
        left=$((due - ${EPOCHREALTIME//[!0-9]/}))
        printf -v left '0.%06d' $((left > 0 ? left : 1))
        read -rt "$left" -u "$never" || true
        side=$((1 - side))
    done 2>/dev/null
    exec {never}<&-
    kill -CONT "${routers[@]}" 2>/dev/null || true
}

# usage: measure NAME WARM_UP_SECONDS BENCH_OPTIONS_FOR_BOTH... [-- MORE_FOR_OURS...]
measure() {
    local name=$1 warm_up=$2 both=() side json rates=() cpu=() limited=
    shift 2
    while (($#)) && [[ $1 != -- ]]; do
        both+=("$1")
        shift
    done
    generate 0 "$tester" "$ours" "$warm_up" "${both[@]}" "${@:2}"
    generate 1 "$rival_tester" "$contender" "$warm_up" "${both[@]}"
    take_turns
    for side in 0 1; do
        wait "${generators[side]}" || fail "$name, against $rival_name: $(<"$work/$side.errors")"
        json=$(<"$work/$side.json")
        [[ $json =~ \"received-pps\":([0-9]+) ]] && rates[side]=$((2 * BASH_REMATCH[1]))
        [[ $json =~ \"cpu-ns-per-packet\":([0-9]+) ]] && cpu[side]=${BASH_REMATCH[1]}
        [[ $json == *'"generator-was-limit":true'* ]] && limited=" (a generator was the limit)"
    done
    generators=()
    echo "round $round of $rounds: $name: ${rates[0]} packets/s, ${cpu[0]} ns of CPU each;" \
        "$rival_name: ${rates[1]}, ${cpu[1]} ns$limited" >&2
    printf '%s\t%s\t%s\t%s\t%s\t%s\n' "$round" "$name" "$rival_name" "${rates[@]}" "${limited:+1}" >>"$work/rates-results"
}

# Every node has namespace 0, so an option that ran and did not overflow was filled.
check_traces() {
    local json sent=0 ran=0 overflows=
    json=$("$program" stats ioam --json)
    [[ $json =~ \"totals\":\{[^}]*\"sent\":([0-9]+) ]] && sent=${BASH_REMATCH[1]}
    [[ $json =~ \"post-stack\",[^}]*\"name\":\"ioam\",[^}]*\"done\":([0-9]+) ]] && ran=${BASH_REMATCH[1]}
    [[ $json =~ \"ioam-trace-overflows\":([0-9]+) ]] && overflows=${BASH_REMATCH[1]}
    if ((sent == 0 || ran < sent)) || [[ $overflows != 0 ]]; then
        fail "Not every trace was filled: $sent packets sent, $ran traces run, ${overflows:-unknown} overflows."
    fi
    echo "round $round of $rounds: $ran traces filled, $sent packets sent" >&2
}

xdp_round() {
    start_pair xdp "Open vSwitch afxdp" start_ovs type=afxdp options:xdp-mode=generic
    measure "mnafwd xdp" 4 "${frames[@]}"
    stop_pair
    start_pair xdp "mnafwd xdp, a plain swap" start_mnafwd xdp
    measure "mnafwd xdp, NAS and PSMH" 4 "${frames[@]}" -- --stack "$nas_stack"
    measure "mnafwd xdp, 100000 labels" 3 "${frames[@]}" -- --labels 100000
    stop_pair
}

packet_round() {
    start_pair packet "Open vSwitch system" start_ovs type=system
    measure "mnafwd packet" 4 "${frames[@]}"
    stop_pair
}

udp_round() {
    start_pair udp "Netty relay" start_relay
    measure "mnafwd udp" 4 "${datagrams[@]}"
    measure "mnafwd udp, sender with GSO" 2 "${datagrams[@]}" --gso
    stop_pair
}

ioam_round() {
    start_pair ioam "mnafwd xdp, a plain swap" start_mnafwd ioam
    measure "mnafwd xdp, an IOAM trace" 4 "${frames[@]}" --size "$trace_frame_bytes" -- --stack "$trace_stack"
    check_traces
    stop_pair
}

mixed_round() {
    start_pair xdp "Open vSwitch afxdp" start_ovs type=afxdp options:xdp-mode=generic
    seq 101 1099 | swap_flows
    measure "mnafwd xdp, 10000 flows over 1000 labels" 4 "${frames[@]}" --flows 10000 --labels 1000
    measure "mnafwd xdp, IMIX" 2 "${frames[@]}" --size imix
    measure "mnafwd xdp, an IOAM trace" 4 "${frames[@]}" --size "$trace_frame_bytes" -- --stack "$trace_stack"
    stop_pair
}

bare_round() {
    start_pair xdp "C loop on AF_XDP" start_bare_loop
    measure "mnafwd xdp" 4 "${frames[@]}"
    stop_pair
}
