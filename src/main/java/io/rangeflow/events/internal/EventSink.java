package io.rangeflow.events.internal;

import io.rangeflow.events.Event;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where one fleet's watches send their events, and what they must remember. */
record EventSink(String fleet, Consumer<Event> events, Ledger ledger) {
    /** @param since when the state that this event ends began, or {@link NodeState#NEVER} */
    void raise(Event.Type type, long time, NodeState node, long since, String detail) {
        events.accept(
                new Event(fleet, time, type, node.id, null, null, null, spent(since, time), node.place(), detail));
    }

    /** About an anchor, or about the fleet if that is null. */
    void raiseUnplaced(Event.Type type, long time, @Nullable String anchor, @Nullable Long duration, String detail) {
        events.accept(new Event(fleet, time, type, anchor, null, null, null, duration, null, detail));
    }

    void raiseAtZone(Event.Type type, long time, NodeState node, String zone, long since, String detail) {
        events.accept(
                new Event(fleet, time, type, node.id, zone, null, null, spent(since, time), node.place(), detail));
    }

    void raiseForPair(Event.Type type, long time, Pair pair, String detail) {
        Long duration = spent(pair.nearSince, time);
        events.accept(new Event(
                fleet, time, type, pair.node.id, null, pair.peer.id, pair.within, duration, pair.node.place(), detail));
    }

    void save(NodeState node) {
        if (ledger != Ledger.NONE) {
            ledger.put(Entries.NODE + node.id, node.encode());
        }
    }

    /** Never negative, even if the fleet's clock was turned back meanwhile. */
    static @Nullable Long spent(long since, long time) {
        return since == NodeState.NEVER ? null : Math.max(time - since, 0);
    }
}
