package io.rangeflow.events.internal;

import io.rangeflow.events.Event;
import io.rangeflow.model.Diagnostics;
import io.rangeflow.model.Fault;
import io.rangeflow.model.Position;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** Raises {@code faulty} and {@code healed}. An anchor has no positions, so it is known by those of its peers. */
final class FaultWatch {
    /** Microseconds. Each shard judges an anchor by itself, and it has healed only when none has named it for this long. */
    private static final long UNNAMED = 2_000_000;

    private final EventSink sink;
    private final Map<String, Spell> anchors = new TreeMap<>();

    /** When an anchor was first and last named as faulty. */
    private record Spell(long since, long latest) {}

    FaultWatch(EventSink sink) {
        this.sink = sink;
    }

    void restore(String anchor, ByteBuffer in) {
        anchors.put(anchor, new Spell(in.getLong(), in.getLong()));
    }

    void see(NodeState node, Position position) {
        Fault own = null;
        for (int i = 0; i < position.faults().size(); i++) {
            Fault fault = position.faults().get(i);
            if (fault.anchor()) {
                name(fault, node.time);
            } else if (fault.device().equals(node.id)) {
                own = fault;
            }
        }
        if (own != null && node.faultySince == NodeState.NEVER) {
            node.faultySince = node.time;
            sink.raise(
                    Event.Type.FAULTY,
                    node.time,
                    node,
                    NodeState.NEVER,
                    own.kind().label());
        } else if (own == null && node.faultySince != NodeState.NEVER && PresenceWatch.isHeard(position)) {
            sink.raise(Event.Type.HEALED, node.time, node, node.faultySince, "");
            node.faultySince = NodeState.NEVER;
        }
        Diagnostics diagnostics = position.diagnostics();
        if (diagnostics != null && !anchors.isEmpty()) {
            diagnostics.links().forEach(link -> clear(link.peer(), node.time));
        }
    }

    /** Drops the anchors that have not been named since this time, such as those that were removed. */
    void forgetBefore(long time) {
        List.copyOf(anchors.keySet()).stream()
                .filter(anchor -> Objects.requireNonNull(anchors.get(anchor)).latest < time)
                .forEach(this::drop);
    }

    private void name(Fault fault, long time) {
        Spell spell = anchors.get(fault.device());
        if (spell == null) {
            sink.raiseUnplaced(
                    Event.Type.FAULTY,
                    time,
                    fault.device(),
                    null,
                    "anchor, " + fault.kind().label());
        }
        if (spell == null || spell.latest != time) {
            long since = spell == null ? time : spell.since;
            anchors.put(fault.device(), new Spell(since, time));
            byte[] value =
                    Entries.finish(Entries.create(2 * Long.BYTES).putLong(since).putLong(time));
            sink.ledger().put(Entries.ANCHOR + fault.device(), value);
        }
    }

    /** Takes a peer of a node whose position has just been seen. Were it faulty, that position would have named it. */
    private void clear(String peer, long time) {
        Spell spell = anchors.get(peer);
        if (spell != null && Math.abs(time - spell.latest) >= UNNAMED) {
            sink.raiseUnplaced(Event.Type.HEALED, time, peer, EventSink.spent(spell.since, time), "anchor");
            drop(peer);
        }
    }

    private void drop(String anchor) {
        anchors.remove(anchor);
        sink.ledger().put(Entries.ANCHOR + anchor, null);
    }
}
