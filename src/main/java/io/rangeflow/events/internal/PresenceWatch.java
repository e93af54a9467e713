package io.rangeflow.events.internal;

import io.rangeflow.events.Event;
import io.rangeflow.model.Position;
import io.rangeflow.model.Status;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * Raises {@code lost} and {@code found}. A node is lost once the tracker says so and it has also missed its own turn: the
 * tracker gives a track up after seconds, which says nothing yet of a tag that reports once a minute.
 */
final class PresenceWatch {
    private final EventSink sink;

    /** Those that the tracker has given up, by when they will have missed their turn. */
    private final NavigableSet<NodeState> awaited = new TreeSet<>(
            Comparator.<NodeState>comparingLong(node -> node.dueAt).thenComparing(node -> node.id));

    PresenceWatch(EventSink sink) {
        this.sink = sink;
    }

    /** Whether a position shows that its node is still sending. A silent node's predicted positions do not. */
    static boolean isHeard(Position position) {
        return position.fix() == null
                ? position.status() != Status.LOST
                : position.rangesUsed() > 0 || position.status() == Status.GOOD;
    }

    void restore(NodeState node) {
        if (node.dueAt != NodeState.NEVER) {
            awaited.add(node);
        }
    }

    /** Raises what has fallen due before this time. */
    void advance(long time) {
        while (!awaited.isEmpty() && awaited.first().dueAt < time) {
            NodeState node = awaited.first();
            lose(node, node.dueAt);
            sink.save(node);
        }
    }

    void see(NodeState node, Position position) {
        if (isHeard(position)) {
            forget(node);
            if (node.lost) {
                node.lost = false;
                sink.raise(Event.Type.FOUND, node.time, node, node.rhythm.latest(), "");
            }
            node.rhythm.hear(node.time);
        } else if (position.status() == Status.LOST && node.rhythm.isKnown() && !node.lost) {
            forget(node);
            node.dueAt = node.rhythm.latest() + node.rhythm.timeout();
            if (node.dueAt <= node.time) {
                lose(node, node.time);
            } else {
                awaited.add(node);
            }
        }
    }

    void forget(NodeState node) {
        if (node.dueAt != NodeState.NEVER) {
            awaited.remove(node);
            node.dueAt = NodeState.NEVER;
        }
    }

    private void lose(NodeState node, long time) {
        forget(node);
        node.lost = true;
        sink.raise(Event.Type.LOST, time, node, node.rhythm.latest(), "");
    }
}
