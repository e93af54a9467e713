package io.rangeflow.service.internal.history;

import io.rangeflow.events.internal.FleetEvents;
import io.rangeflow.model.internal.Selection;
import java.util.HashSet;
import java.util.Set;
import java.util.function.LongPredicate;

/**
 * Narrows a partition to the offsets that can hold a span of time. Kafka indexes records by when they were written, which
 * says little of a backlog and nothing of a clock that starts at zero, so the records themselves are probed. A bound moves
 * only on proof; where a fleet is too rare to be met by a probe, more is read and nothing is missed.
 */
final class Bisection<T> {
    /** Offsets. Reading this many costs no more than another probe. */
    private static final long NARROW = 1000;

    /** Records that one probe may read to meet every fleet. */
    private static final int PROBE = 4000;

    /** Microseconds by which a fleet's records may be out of order: shards are not in step, and events are dated back. */
    private static final long DISORDER = 1_000_000 + FleetEvents.HINDSIGHT;

    /** Milliseconds by which a fleet's clock may be ahead of the wall clock unnoticed. */
    private static final long SKEW = 60_000;

    private final PartitionScanner scanner;
    private final Archived<T> topic;
    private final Selection selection;
    private final Set<String> fleets;

    /** @param fleets those whose records must not be missed */
    Bisection(PartitionScanner scanner, Archived<T> topic, Selection selection, Set<String> fleets) {
        this.scanner = scanner;
        this.topic = topic;
        this.selection = selection;
        this.fleets = fleets;
    }

    Span narrow(Span whole) {
        Span span = whole;
        if (selection.from() != Selection.EARLIEST) {
            span = span.from(byWallClock(span));
            span = span.from(bisect(span, time -> time < selection.from() - DISORDER, true));
        }
        if (selection.to() != Selection.LATEST) {
            span = span.upTo(bisect(span, time -> time > selection.to() + DISORDER, false));
        }
        return span;
    }

    /** Nothing is written before it happens, unless a clock is ahead, which the records just before would show. */
    private long byWallClock(Span span) {
        long millis = selection.from() / 1000 - SKEW;
        if (millis <= 0 || span.size() <= NARROW) {
            return span.start();
        }
        long first = scanner.firstWrittenAt(span, millis);
        boolean[] ahead = {false};
        scanner.scan(span.from(Math.max(first - NARROW, span.start())).upTo(first), record -> {
            T value = topic.read(record);
            ahead[0] = value != null
                    && selection.isOfFleet(topic.fleet().apply(value))
                    && topic.time().applyAsLong(value) / 1000 > record.timestamp() + SKEW;
            return !ahead[0];
        });
        return ahead[0] ? span.start() : first;
    }

    /** The last offset before which, or else the first from which, every record is known to be {@code outside}. */
    private long bisect(Span span, LongPredicate outside, boolean before) {
        long low = span.start();
        long high = span.end();
        while (high - low > NARROW && !fleets.isEmpty()) {
            long middle = low + (high - low) / 2;
            if (holdsForEachFleet(span.from(middle), outside) == before) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return before ? low : high;
    }

    /** Whether the next record of every fleet is met, and has such a time. */
    private boolean holdsForEachFleet(Span span, LongPredicate wanted) {
        Set<String> unmet = new HashSet<>(fleets);
        int[] left = {PROBE};
        scanner.scan(span, record -> {
            T value = topic.read(record);
            if (value != null && unmet.contains(topic.fleet().apply(value))) {
                if (!wanted.test(topic.time().applyAsLong(value))) {
                    return false;
                }
                unmet.remove(topic.fleet().apply(value));
            }
            return !unmet.isEmpty() && --left[0] > 0;
        });
        return unmet.isEmpty();
    }
}
