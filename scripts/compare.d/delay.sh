# The group delay of scripts/compare: one hop's delay at 100 packets a second, against a C relay that blocks in recv.

# The relay, and a probe that prints each frame's delay in ns: from before its send to the kernel's time of its return.
delay_prepare() {
    cc -O2 -Wall -Werror -x c -o "$work/hop" - <<'C' || fail "The group delay needs a C compiler: apt install gcc libc6-dev"
#include <arpa/inet.h>
#include <linux/if_ether.h>
#include <linux/if_packet.h>
#include <net/if.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>

static const char MARK[8] = "hopdelay";

static int open_device(const char *name, int protocol) {
    int fd = socket(AF_PACKET, SOCK_RAW, 0);
    struct sockaddr_ll to = {AF_PACKET, htons(protocol), if_nametoindex(name)};
    if (bind(fd, (struct sockaddr *)&to, sizeof to)) exit(1);
    return fd;
}

static int relay(void) {
    int in = open_device("west", ETH_P_MPLS_UC), out = open_device("east", 0);
    unsigned char frame[2048];
    puts("the relay is forwarding");
    fflush(stdout);
    for (ssize_t length; (length = recv(in, frame, sizeof frame, 0)) > 0;) {
        frame[17]--;
        send(out, frame, length, 0);
    }
    return 1;
}

static int probe(const char *hex, int count, long gap_ns) {
    int out = open_device("out", 0), in = open_device("in", ETH_P_ALL), on = 1, length = strlen(hex) / 2;
    struct timeval patience = {.tv_sec = 1};
    setsockopt(in, SOL_SOCKET, SO_TIMESTAMPNS, &on, sizeof on);
    setsockopt(in, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    unsigned char frame[2048], back[2048];
    for (int i = 0; i < length; i++) sscanf(hex + 2 * i, "%2hhx", frame + i);
    memcpy(frame + length, MARK, sizeof MARK);
    for (int i = 0; i < count; i++) {
        struct timespec sent, came;
        if (gap_ns) nanosleep(&(struct timespec){.tv_nsec = gap_ns}, NULL);
        clock_gettime(CLOCK_REALTIME, &sent);
        send(out, frame, length + sizeof MARK, 0);
        char control[64];
        struct msghdr message = {.msg_iov = &(struct iovec){back, sizeof back}, .msg_iovlen = 1, .msg_control = control};
        ssize_t got;
        do {
            message.msg_controllen = sizeof control;
            if ((got = recvmsg(in, &message, 0)) < 0) return 1;
        } while (memcmp(back + got - sizeof MARK, MARK, sizeof MARK));
        memcpy(&came, CMSG_DATA(CMSG_FIRSTHDR(&message)), sizeof came);
        printf("%ld\n", (came.tv_sec - sent.tv_sec) * 1000000000 + came.tv_nsec - sent.tv_nsec);
    }
    return 0;
}

int main(int argc, char **argv) {
    return argc == 1 ? relay() : probe(argv[1], atoi(argv[2]), atol(argv[3]));
}
C
    ip netns exec "$router" sysctl -qw net.ipv4.ip_forward=1
    ip -n "$router" neighbour replace 10.0.2.2 lladdr "$sink_mac" dev east
    local sink="{port: east, mac: \"$sink_mac\"}" trace='{scope: hbh, post-stack: [{action: ioam, option: preallocated-trace, hops: 4}]}'
    cat >"$work/hop.yaml" <<CONFIG
ports:
  - {name: west, type: ethernet, device: west}
  - {name: east, type: ethernet, device: east}
  - {name: host, type: tun, device: mna0}
labels: [{in: 100, swap: [200], via: $sink}, {in: 101, action: pop}]
prefixes: [{prefix: 198.51.100.0/24, push: [200, $trace], via: $sink}]
CONFIG
    sed 's/device: ..st/&, io: xdp/' "$work/hop.yaml" >"$work/hop-xdp.yaml"
}

# usage: datagram_to ADDRESS_IN_HEX PORT PAYLOAD_IN_HEX
# An IPv4 packet from 10.0.1.1, in hex, that leaves room for the probe's mark.
datagram_to() {
    local bytes=$((8 + ${#3} / 2 + 8)) sum
    sum=$((0x4500 + 20 + bytes + 0x4011 + 0x0a00 + 0x0101 + 0x${1:0:4} + 0x${1:4}))
    printf '4500%04x000000004011%04x0a000101%sc000%04x%04x0000%s' \
        $((20 + bytes)) $((~((sum & 0xffff) + (sum >> 16)) & 0xffff)) "$1" "$2" "$bytes" "$3"
}

# usage: probe FRAME_AFTER_THE_MACS COUNT GAP_NS
probe() {
    ip netns exec "$tester" taskset -c "$tester_cpu" "$work/hop" "${west_mac//:/}020000000101$1" "$2" "$3" >"$work/delays" ||
        fail "A probe did not come back:"$'\n'"$(<"$work/log")"
}

# usage: trickle NAME FRAME_AFTER_THE_MACS COUNT
trickle() {
    local figures
    probe "$2" "$3" 10000000
    figures=$(head -n 1 "$work/delays")$(sort -n "$work/delays" | awk -v n="$3" 'NR == n * .5 || NR == n * .9 || NR == n * .99 { printf "\t%s", $1 }')
    echo "round $round of $rounds: $1: first, p50, p90 and p99 in ns: $figures" >&2
    printf '%s\t%s\t%s\n' "$round" "$1" "$figures" >>"$work/delay-results"
}

delay_turn() {
    local inner fill=000000000000000000000000 swapped
    inner=$(datagram_to 0a000202 9 $fill)
    swapped=884700064140$inner
    if [[ $1 == theirs ]]; then
        start "$work/hop"
        await "the relay" grep -q 'is forwarding' "$work/log"
        trickle "C relay" "$swapped" 300
        probe "$swapped" 60000 0
        trickle "C relay, after 60000 packets" "$swapped" 1000
        return
    fi
    start_mnafwd hop
    trickle "mnafwd packet" "$swapped" 300
    probe "$swapped" 60000 0
    trickle "mnafwd packet, after 60000 packets" "$swapped" 1000
    fresh hop-xdp "mnafwd xdp" "$swapped"
    fresh udp "mnafwd udp" "0800$(datagram_to 0a000102 6635 "00064140$inner")"
    fresh hop "mnafwd ingress, with an IOAM trace" "0800$(datagram_to c6336401 9 $fill)"
    fresh hop "mnafwd egress" "884700065140$inner"
    fresh hop "mnafwd packet, without CAP_SYS_ADMIN" "$swapped" setpriv --bounding-set=-sys_admin
}

# usage: fresh CONFIG NAME FRAME_AFTER_THE_MACS [COMMAND_THAT_RUNS_IT...]
fresh() {
    stop_contender
    start_mnafwd "$1" "${@:4}"
    trickle "$2" "$3" 300
}
