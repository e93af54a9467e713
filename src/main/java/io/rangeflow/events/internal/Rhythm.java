package io.rangeflow.events.internal;

import java.nio.ByteBuffer;

/** When a node or a fleet was last heard, and how long it may go unheard. Times are microseconds on the fleet's clock. */
final class Rhythm {
    static final int BYTES = 3 * Long.BYTES;

    /** A shorter gap is no pause, and a sender that has gone this long without a pause is not one that pauses. */
    private static final long PAUSE = 2_000_000;

    /** As in the tracker, nothing is missed sooner than this. */
    private static final long PATIENCE = 5_000_000;

    /** Taken for the pause of a sender that has been heard once, which gives one that reports each minute its turn. */
    private static final long FIRST_PAUSE = 30_000_000;

    /** A longer gap is a break, not a rate. */
    private static final long LONGEST_PAUSE = 3_600_000_000L;

    /** Shards interleave a fleet's positions by less than this. A longer step back is a clock that was set right. */
    private static final long DISORDER = 60_000_000;

    private long latest = NodeState.NEVER;
    private long unbrokenSince;
    private long pause;

    void hear(long time) {
        if (!isKnown() || time < latest - DISORDER) {
            latest = time;
            unbrokenSince = time;
            pause = FIRST_PAUSE;
        } else if (time - latest >= PAUSE) {
            // Halved and not replaced, so that one early report does not make the next look late.
            pause = Math.min(Math.max(time - latest, pause / 2), LONGEST_PAUSE);
            unbrokenSince = time;
        }
        latest = Math.max(latest, time);
    }

    boolean isKnown() {
        return latest != NodeState.NEVER;
    }

    long latest() {
        return latest;
    }

    /** A sender that pauses may miss one report. */
    long timeout() {
        return latest - unbrokenSince >= PAUSE ? PATIENCE : PATIENCE + 2 * pause;
    }

    void write(ByteBuffer out) {
        out.putLong(latest).putLong(unbrokenSince).putLong(pause);
    }

    void read(ByteBuffer in) {
        latest = in.getLong();
        unbrokenSince = in.getLong();
        pause = in.getLong();
    }
}
