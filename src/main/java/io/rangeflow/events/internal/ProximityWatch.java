package io.rangeflow.events.internal;

import io.rangeflow.events.Event;
import io.rangeflow.events.EventRules;
import io.rangeflow.events.Proximity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Raises {@code near} and {@code apart}. Each kind that a rule names has a grid of its own, and all other nodes share one,
 * so a crowd of people costs nothing under a rule about forklifts and people.
 */
final class ProximityWatch {
    /** A node is near at most this many others, which keeps a box of spare tags from making millions of pairs. */
    static final int MOST_PAIRS = 100;

    private static final String OTHER_KINDS = "";

    private final EventSink sink;
    private final Map<String, String> kinds;
    private final Map<String, Group> groups = new TreeMap<>();
    private final List<SpatialHash.Entry> found = new ArrayList<>();

    /** The nodes of one kind, and where they look for others. */
    private record Group(SpatialHash grid, List<Search> searches) {}

    /** @param leads whether the one who searches is the event's node; null if the rule fits both ways round */
    private record Search(
            SpatialHash grid, double within, @Nullable Boolean leads) {}

    /** A node that some rule is about. */
    static final class Member extends SpatialHash.Entry {
        private final NodeState node;
        private final Group group;

        /** In {@link Pair#ORDER}. Replaced and never changed, so that it can be walked while pairs end. */
        private List<Pair> pairs = List.of();

        private Member(NodeState node, Group group) {
            this.node = node;
            this.group = group;
        }
    }

    ProximityWatch(EventRules rules, EventSink sink) {
        this.sink = sink;
        kinds = rules.kinds();
        double longest = rules.proximities().stream()
                .mapToDouble(Proximity::within)
                .max()
                .orElse(1);
        rules.proximities().stream()
                .flatMap(rule -> Stream.of(rule.kind(), rule.peerKind()))
                .forEach(kind -> groups.computeIfAbsent(
                        Objects.requireNonNullElse(kind, OTHER_KINDS),
                        unused -> new Group(new SpatialHash(longest), new ArrayList<>())));
        for (double within : rules.proximities().stream()
                .mapToDouble(Proximity::within)
                .distinct()
                .toArray()) {
            groups.forEach((kind, group) -> groups.forEach((otherKind, other) -> {
                boolean leads = fits(rules, within, kind, otherKind);
                boolean follows = fits(rules, within, otherKind, kind);
                if (leads || follows) {
                    group.searches.add(new Search(other.grid, within, (leads && follows) ? null : leads));
                }
            }));
        }
    }

    /** Takes up a node that is new, or that has just been restored. */
    void admit(NodeState node) {
        Group group = groups.getOrDefault(kinds.getOrDefault(node.id, OTHER_KINDS), groups.get(OTHER_KINDS));
        if (group != null) {
            Member member = new Member(node, group);
            node.member = member;
            if (node.fixedAt != NodeState.NEVER) {
                group.grid.put(member, node.x, node.y);
            }
        }
    }

    /** Takes up a stored pair, and tells whether a rule is still about it. */
    boolean restore(Pair pair) {
        Member one = pair.node.member;
        Member other = pair.peer.member;
        boolean wanted = one != null
                && other != null
                && one.group.searches.stream()
                        .anyMatch(search -> search.grid == other.group.grid && search.within == pair.within);
        if (wanted) {
            list(pair);
        }
        return wanted;
    }

    /** Takes the node's new good fix. */
    void see(NodeState node, long previous) {
        Member member = node.member;
        if (member == null) {
            return;
        }
        member.group.grid.put(member, node.x, node.y);
        for (int i = 0; i < member.group.searches.size() && member.pairs.size() < MOST_PAIRS; i++) {
            search(member, member.group.searches.get(i));
        }
        List<Pair> pairs = member.pairs;
        for (int i = 0; i < pairs.size(); i++) {
            judge(pairs.get(i), previous, node.time);
        }
    }

    void forget(NodeState node, long time, String why) {
        Member member = node.member;
        if (member != null) {
            member.pairs.forEach(pair -> end(pair, time, why));
            member.group.grid.remove(member);
        }
    }

    void end(Pair pair, long time, String why) {
        if (pair.isNear()) {
            sink.raiseForPair(Event.Type.APART, time, pair, why);
        }
        for (Member member : members(pair)) {
            member.pairs = member.pairs.stream().filter(other -> other != pair).toList();
        }
        sink.ledger().put(pair.key(), null);
    }

    private void search(Member member, Search search) {
        found.clear();
        search.grid.around(member, search.within, found);
        if (found.isEmpty()) {
            return;
        }
        found.removeIf(entry -> !isNew(member, (Member) entry, search.within));
        found.sort(Comparator.comparing(entry -> ((Member) entry).node.id));
        for (int i = 0; i < found.size() && member.pairs.size() < MOST_PAIRS; i++) {
            NodeState other = ((Member) found.get(i)).node;
            boolean leads = search.leads != null ? search.leads : member.node.id.compareTo(other.id) < 0;
            list(leads ? new Pair(member.node, other, search.within) : new Pair(other, member.node, search.within));
        }
    }

    private static boolean isNew(Member member, Member other, double within) {
        if (other.pairs.size() >= MOST_PAIRS) {
            return false;
        }
        for (Pair pair : member.pairs) {
            if (pair.within == within && (pair.node == other.node || pair.peer == other.node)) {
                return false;
            }
        }
        return Pair.depth(member.node, other.node, within) > 1;
    }

    private void judge(Pair pair, long previous, long time) {
        double evidence = Pair.depth(pair.node, pair.peer, pair.within) * (pair.isNear() ? -1 : 1);
        long since = Hysteresis.since(pair.crossingSince, evidence, previous);
        boolean crossed = Hysteresis.isCrossed(since, evidence, time);
        if (pair.isNear() ? crossed : since == Hysteresis.NONE) {
            end(pair, time, "");
        } else if (crossed || since != pair.crossingSince) {
            if (crossed) {
                sink.raiseForPair(Event.Type.NEAR, time, pair, "");
                pair.nearSince = time;
            }
            pair.crossingSince = crossed ? Hysteresis.NONE : since;
            sink.ledger().put(pair.key(), pair.encode());
        }
    }

    private static void list(Pair pair) {
        for (Member member : members(pair)) {
            member.pairs = Stream.concat(member.pairs.stream(), Stream.of(pair))
                    .sorted(Pair.ORDER)
                    .toList();
        }
    }

    private static List<Member> members(Pair pair) {
        return Stream.of(pair.node.member, pair.peer.member)
                .filter(Objects::nonNull)
                .toList();
    }

    private static boolean fits(EventRules rules, double within, String kind, String peerKind) {
        return rules.proximities().stream()
                .anyMatch(rule -> rule.within() == within
                        && (rule.kind() == null || rule.kind().equals(kind))
                        && (rule.peerKind() == null || rule.peerKind().equals(peerKind)));
    }
}
