package org.mnafwd.daemon.config.route;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A route's {@code via} and {@code backup}. */
public record Hops(List<Member> members, Optional<Hop> backup) {
    public record Member(Hop hop, int weight) {}

    public Hops {
        members = List.copyOf(members);
    }

    /** Every next hop, the backup included. */
    public List<Hop> all() {
        List<Hop> all = new ArrayList<>(members.size() + 1);
        members.forEach(member -> all.add(member.hop()));
        backup.ifPresent(all::add);
        return all;
    }
}
