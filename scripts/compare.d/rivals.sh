# What scripts/compare sets against mnafwd, but for the programs in C: Open vSwitch, and a plain Netty relay.

start_relay() {
    start "$("$root/scripts/find-jdk")/bin/java" --enable-native-access=ALL-UNNAMED -XX:+UseSerialGC \
        -cp "$root/forwarder-bench/target/benchmarks.jar" org.mnafwd.bench.NettyRelay 10.0.1.2 10.0.2.2
    await "the relay" grep -q 'is forwarding' "$work/log"
}

# usage: start_ovs PORT_SETTINGS...
start_ovs() {
    rm -f "$work/conf.db"
    ovsdb-tool create "$work/conf.db"
    ovsdb-server "$work/conf.db" --remote="punix:$work/db.sock" -vconsole:off &
    database=$!
    await ovsdb-server ovs-vsctl --no-wait init
    ovs-vsctl --no-wait set Open_vSwitch . "other_config:pmd-cpu-mask=$(printf 0x%x $((1 << router_cpu)))"
    start sh -c 'mount -t bpf bpf /sys/fs/bpf && exec ovs-vswitchd --disable-system'
    ovs-vsctl --timeout=30 add-br br0 -- set bridge br0 datapath_type=netdev fail_mode=secure \
        -- add-port br0 west -- set interface west ofport_request=1 "$@" \
        -- add-port br0 east -- set interface east ofport_request=2 "$@"
    echo 100 | swap_flows
}

# Has Open vSwitch add 100 to each label on standard input.
swap_flows() {
    local label
    while read -r label; do
        echo "in_port=1,mpls,mpls_label=$label,actions=set_field:$((label + 100))->mpls_label,dec_mpls_ttl,\
set_field:$east_mac->eth_src,set_field:$sink_mac->eth_dst,output:2"
    done | ovs-ofctl -O OpenFlow13 add-flows br0 -
}
