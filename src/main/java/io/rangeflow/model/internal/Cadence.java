package io.rangeflow.model.internal;

import java.time.Duration;

/**
 * How often a node or a fleet is heard, and so how long it may go unheard. A tracker's clock stops with its input, so
 * whoever watches the wall clock applies this instead.
 *
 * @param latest when it was last heard, in microseconds on its fleet's clock
 * @param gap microseconds between the last two times, and {@code gapBefore} between the two before
 */
public record Cadence(long latest, long gap, long gapBefore) {
    public static final Cadence UNKNOWN = new Cadence(Long.MIN_VALUE, 0, 0);

    /** As in the tracker, a node is lost after this long and {@link #ROUNDS} of its own rounds. */
    private static final Duration COASTING = Duration.ofSeconds(5);

    private static final int ROUNDS = 4;

    /** Microseconds. A longer gap is a break, not a rate. */
    private static final long LONGEST_ROUND = 60_000_000;

    public Cadence heardAt(long time) {
        long since = latest == UNKNOWN.latest ? 0 : Math.min(Math.max(time - latest, 0), LONGEST_ROUND);
        return new Cadence(time, since, gap);
    }

    /** By the shorter of the last two gaps, so that one dropout does not lengthen it; by the first while there is no other. */
    public Duration timeout() {
        return COASTING.plusNanos(ROUNDS * (gapBefore == 0 ? gap : Math.min(gap, gapBefore)) * 1000);
    }
}
