package io.rangeflow.events.internal;

import io.rangeflow.events.Event;
import io.rangeflow.events.EventRules;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Position;
import io.rangeflow.model.Status;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds one fleet's events. They are a function of the ledger, the rules, the zones and the positions, and after each call
 * the ledger holds all that is needed to go on, since a commit may follow any position. Not thread-safe.
 */
public final class FleetEvents {
    /** A node or a fleet that has not been heard for this long is forgotten. It outlasts a site's summer break. */
    public static final Duration MEMORY = Duration.ofDays(30);

    /**
     * Microseconds. An entry or an exit is dated back from when it is certain to when the estimate crossed, but by no more
     * than this: a node that has stood on the line has been a little across it for any length of time.
     */
    public static final long HINDSIGHT = 1_000_000;

    /** Microseconds between two looks for such nodes. */
    private static final long SWEEP_INTERVAL = 3_600_000_000L;

    /** Microseconds, for a node that was never located. Most such are phones, whose ids change all day. */
    private static final long PASSER_BY = 24 * SWEEP_INTERVAL;

    private static final String FORGOTTEN = "not heard for " + MEMORY.toDays() + " days";

    private final EventSink sink;
    private final Map<String, NodeState> nodes = new HashMap<>();
    private final PresenceWatch presence;
    private final FaultWatch faults;
    private final ZoneWatch zones;
    private final ProximityWatch proximity;
    private final Rhythm rhythm = new Rhythm();

    /** Stored pairs that no rule is about any more. They end at the next position, which gives them a time. */
    private final List<Pair> unwanted = new ArrayList<>();

    private @Nullable ZoneIndex index;
    private long sweptAt = NodeState.NEVER;

    /** The millisecond on the wall clock since which nothing has come, once that has been raised. */
    private long silentSince = NodeState.NEVER;

    public FleetEvents(String fleet, EventRules rules, Consumer<Event> events, Ledger ledger) {
        sink = new EventSink(fleet, events, ledger);
        presence = new PresenceWatch(sink);
        faults = new FaultWatch(sink);
        zones = new ZoneWatch(sink);
        proximity = new ProximityWatch(rules, sink);
    }

    /** Takes the ledger's entries, in order of their keys, before the first position. */
    public void restore(String key, byte[] value) {
        ByteBuffer in = Entries.open(value);
        switch (key.charAt(0)) {
            case Entries.ANCHOR -> faults.restore(key.substring(1), in);
            case Entries.FLEET -> {
                rhythm.read(in);
                sweptAt = in.getLong();
                silentSince = in.getLong();
            }
            case Entries.NODE -> {
                NodeState node = new NodeState(key.substring(1));
                node.decode(in);
                nodes.put(node.id, node);
                presence.restore(node);
                proximity.admit(node);
            }
            case Entries.PAIR -> {
                Pair pair = Pair.decode(in, this::node);
                if (!proximity.restore(pair)) {
                    unwanted.add(pair);
                }
            }
            default -> throw new IllegalStateException("the stored state of events is damaged");
        }
    }

    public void accept(Position position, ZoneIndex current) {
        long time = position.time();
        presence.advance(time);
        if (current != index) {
            index = current;
            endWhatWasRemoved(current, time);
        }
        keepTime(position);

        NodeState node = node(position.node());
        long previous = node.time == NodeState.NEVER ? time : node.time;
        node.time = time;
        Fix fix = position.status() == Status.GOOD ? position.fix() : null;
        if (fix != null) {
            node.fix(fix, time);
        }
        presence.see(node, position);
        faults.see(node, position);
        if (fix != null) {
            zones.see(node, fix, previous, current);
            proximity.see(node, previous);
        }
        sink.save(node);
    }

    /** How long the fleet may send nothing before it is silent. */
    public Duration timeout() {
        return Duration.ofNanos(1000 * rhythm.timeout());
    }

    /** The millisecond on the wall clock since which the fleet has been silent; empty if it is not. */
    public OptionalLong silentSince() {
        return silentSince == NodeState.NEVER ? OptionalLong.empty() : OptionalLong.of(silentSince);
    }

    /** Raises {@code silent}, at the time that the fleet's clock stopped at. Both are milliseconds on the wall clock. */
    public void fallSilent(long since, long now) {
        silentSince = since;
        if (rhythm.isKnown()) {
            sink.raiseUnplaced(Event.Type.SILENT, rhythm.latest(), null, 1000 * (now - since), "");
        }
        save();
    }

    /** Raises {@code resumed}, for a silent fleet that has a position again. */
    public void resume(long time, long now) {
        if (rhythm.isKnown()) {
            sink.raiseUnplaced(Event.Type.RESUMED, time, null, 1000 * Math.max(now - silentSince, 0), "");
        }
        silentSince = NodeState.NEVER;
        save();
    }

    /** Ends every visit, and empties the ledger. */
    public void forgetAll() {
        unwanted.forEach(pair -> proximity.end(pair, rhythm.latest(), FORGOTTEN));
        forgetBefore(Long.MAX_VALUE, rhythm.latest());
        sink.ledger().put(String.valueOf(Entries.FLEET), null);
    }

    private NodeState node(String id) {
        NodeState node = nodes.get(id);
        if (node == null) {
            node = new NodeState(id);
            nodes.put(id, node);
            proximity.admit(node);
        }
        return node;
    }

    private void keepTime(Position position) {
        long time = position.time();
        boolean sweeps = sweptAt == NodeState.NEVER || Math.abs(time - sweptAt) >= SWEEP_INTERVAL;
        if (sweeps) {
            // After a leap, of the clock or over a long break, the nodes get until the next sweep to be heard.
            if (rhythm.isKnown() && time - rhythm.latest() < SWEEP_INTERVAL) {
                forgetBefore(time - MEMORY.toNanos() / 1000, time);
            }
            sweptAt = time;
        }
        boolean advances = time != rhythm.latest() && PresenceWatch.isHeard(position);
        if (advances) {
            rhythm.hear(time);
        }
        if (sweeps || advances) {
            save();
        }
    }

    private void endWhatWasRemoved(ZoneIndex current, long time) {
        for (NodeState node : inOrder(node -> !node.visits.isEmpty())) {
            if (zones.evict(node, zone -> current.named(zone) == null, time, "the zone was removed")) {
                sink.save(node);
            }
        }
        unwanted.forEach(pair -> proximity.end(pair, time, "the rule was removed"));
        unwanted.clear();
    }

    private void forgetBefore(long limit, long time) {
        for (NodeState node : inOrder(
                node -> node.time < limit || (node.fixedAt == NodeState.NEVER && node.time < time - PASSER_BY))) {
            zones.evict(node, zone -> true, time, FORGOTTEN);
            proximity.forget(node, time, FORGOTTEN);
            presence.forget(node);
            nodes.remove(node.id);
            sink.ledger().put(Entries.NODE + node.id, null);
        }
        faults.forgetBefore(limit);
    }

    private List<NodeState> inOrder(Predicate<NodeState> wanted) {
        return nodes.values().stream()
                .filter(wanted)
                .sorted(Comparator.comparing(node -> node.id))
                .toList();
    }

    private void save() {
        ByteBuffer out = Entries.create(Rhythm.BYTES + 2 * Long.BYTES);
        rhythm.write(out);
        sink.ledger()
                .put(
                        String.valueOf(Entries.FLEET),
                        Entries.finish(out.putLong(sweptAt).putLong(silentSince)));
    }
}
