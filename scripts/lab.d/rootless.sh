# Runs the lab without root. One process holds user, mount, network and PID namespaces, in which the user is root and
# /run is private, and each command enters those. When that process ends, the kernel removes all that was in them.

outer_state=/tmp/mnafwd-lab-$EUID-$lab

# A process id is the holder's only while that process has the state directory among its arguments.
is_held() {
    [[ -f $outer_state/holder ]] && grep -qsxzF "$outer_state" "/proc/$(<"$outer_state/holder")/cmdline"
}

is_released() {
    ! is_held
}

is_ready_or_ended() {
    [[ -e $outer_state/ready ]] || ! kill -0 "$1" 2>/dev/null
}

# The control sockets go where the user's own commands look for them.
enter() {
    local holder
    holder=$(<"$outer_state/holder")
    LAB_OUTER_STATE=$outer_state MNAFWD_RUN_DIR=${MNAFWD_RUN_DIR:-/tmp/mnafwd-$EUID} \
        nsenter --target "$holder" --preserve-credentials --user --mount --net \
        "--pid=/proc/$holder/ns/pid_for_children" env --chdir="$PWD" "$@"
}

hold() {
    # shellcheck disable=SC2016 # The inner shell expands them.
    setsid unshare --map-root-user --mount --net --pid --mount-proc --kill-child bash -ec '
        mount -n -t tmpfs -o mode=755 tmpfs /run
        mkdir "$1"
        mount -n --bind "$0" "$1"
        cd /
        trap exit TERM
        : >"$0/ready"
        while :; do sleep infinity & wait; done' "$outer_state" "$state" </dev/null &>"$outer_state/holder.err" &
    echo $! >"$outer_state/holder"
    await 60 is_ready_or_ended $! || true
    [[ -e $outer_state/ready ]] ||
        fail "This system does not let you make user namespaces ($(<"$outer_state/holder.err")). Use sudo."
}

release() {
    if is_held; then
        enter "$root/scripts/lab" down
        # The kernel may end this command along with process 1.
        (enter bash -c 'kill 1' || true) &>/dev/null
        await 10 is_released || kill -KILL "$(<"$outer_state/holder")"
    fi
    rm -rf "$outer_state"
    rmdir "/tmp/mnafwd-$EUID" 2>/dev/null || true
}

as_user() {
    if [[ -L $outer_state || (-e $outer_state && ! -O $outer_state) ]]; then
        fail "$outer_state is not yours; set LAB_NAME to another name."
    fi
    if [[ $1 != up && ! -e $outer_state && -e $state ]]; then
        fail "Root started the lab $lab, so use sudo."
    fi
    case $1 in
    up)
        [[ ! -e $outer_state ]] || fail "The lab is up already; run \`$(invocation) down\` first."
        "$root/scripts/mnafwd" --version >/dev/null
        mkdir -m 700 "$outer_state"
        trap release EXIT
        hold
        enter "$root/scripts/lab" "$@"
        trap - EXIT
        ;;
    exec)
        is_held || fail "The lab $lab is not up."
        enter "$root/scripts/lab" "$@"
        ;;
    down) release ;;
    esac
}
