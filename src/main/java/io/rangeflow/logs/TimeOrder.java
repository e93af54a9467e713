package io.rangeflow.logs;

import io.rangeflow.model.Range;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Holds a bounded number of ranges back and gives them up by time. One that came in order costs constant time. */
final class TimeOrder {
    private final int capacity;
    private final Deque<Range> inOrder = new ArrayDeque<>();
    private final Queue<Range> stragglers = new PriorityQueue<>(Comparator.comparingLong(Range::time));
    private long lastGiven = Long.MIN_VALUE;

    TimeOrder(int capacity) {
        this.capacity = capacity;
    }

    boolean isFull() {
        return inOrder.size() + stragglers.size() > capacity;
    }

    /** Whether a later range than this has been given up already. */
    boolean hasPassed(long time) {
        return time < lastGiven;
    }

    void add(Range range) {
        Range newest = inOrder.peekLast();
        if (newest == null || range.time() >= newest.time()) {
            inOrder.add(range);
        } else {
            stragglers.add(range);
        }
    }

    @Nullable
    Range poll() {
        Range straggler = stragglers.peek();
        Range first = inOrder.peek();
        Range earliest = straggler != null && (first == null || straggler.time() < first.time())
                ? stragglers.poll()
                : inOrder.poll();
        if (earliest != null) {
            lastGiven = earliest.time();
        }
        return earliest;
    }
}
