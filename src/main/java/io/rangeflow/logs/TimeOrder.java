package io.rangeflow.logs;

import io.rangeflow.model.Measurement;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Holds a bounded number of measurements back and gives them up by time. One that came in order costs constant time. */
final class TimeOrder {
    private final int capacity;
    private final Deque<Measurement> inOrder = new ArrayDeque<>();
    private final Queue<Measurement> stragglers = new PriorityQueue<>(Comparator.comparingLong(Measurement::time));
    private long lastGiven = Long.MIN_VALUE;

    TimeOrder(int capacity) {
        this.capacity = capacity;
    }

    boolean isFull() {
        return inOrder.size() + stragglers.size() > capacity;
    }

    /** Whether a later measurement than this has been given up already. */
    boolean hasPassed(long time) {
        return time < lastGiven;
    }

    void add(Measurement measurement) {
        Measurement newest = inOrder.peekLast();
        if (newest == null || measurement.time() >= newest.time()) {
            inOrder.add(measurement);
        } else {
            stragglers.add(measurement);
        }
    }

    @Nullable
    Measurement poll() {
        Measurement straggler = stragglers.peek();
        Measurement first = inOrder.peek();
        Measurement earliest = straggler != null && (first == null || straggler.time() < first.time())
                ? stragglers.poll()
                : inOrder.poll();
        if (earliest != null) {
            lastGiven = earliest.time();
        }
        return earliest;
    }
}
