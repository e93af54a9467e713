package io.rangeflow.tracking.internal.windows;

import io.rangeflow.tracking.internal.input.Limits;
import java.time.Duration;

/**
 * The spans of time that decide when a window closes, all in microseconds.
 *
 * @param grace how far out of order ranges may come
 * @param quiet how long a source must be silent, on the wall clock, before nothing more is expected of it; 0 when the
 *     input is known to be complete
 */
public record Timing(long window, long grace, long quiet) {
    /** Covers the batching of a producer and a hop or two of network. */
    public static final Duration DEFAULT_GRACE = Duration.ofMillis(200);

    /** Longer than the gaps of a 1 Hz tag, and than a producer's longest pause before it reconnects. */
    public static final Duration DEFAULT_QUIET = Duration.ofSeconds(2);

    /** A time that has not been set. It is before every valid time, and differences with it do not overflow. */
    public static final long NEVER = -4 * Limits.TIME;

    /** After every valid time. */
    public static final long FOREVER = 4 * Limits.TIME;

    /** Microseconds. Tags that report once a second, with jitter, take steps shorter than this. */
    private static final long SHORTEST_LEAP = 2_000_000;

    public static Timing of(Duration window, Duration grace, Duration quiet) {
        // A fleet that is silent for less than a window may well have more for that window.
        long patience = quiet.isZero() ? 0 : Math.max(micros(quiet), micros(window.plus(grace)));
        return new Timing(micros(window), micros(grace), patience);
    }

    /** The end of the window that holds {@code time}. */
    public long endOf(long time) {
        return (Math.floorDiv(time, window) + 1) * window;
    }

    /** The largest step that one range can move a clock by. */
    long leap() {
        return Math.max(SHORTEST_LEAP, grace);
    }

    /** How long a disagreement about the time must last before it is put to the vote. */
    long hearing() {
        return 3 * leap();
    }

    /** Clocks further apart than this, a minute by default, cannot both be right. */
    public long far() {
        return 30 * leap();
    }

    private static long micros(Duration duration) {
        return duration.toNanos() / 1000;
    }
}
