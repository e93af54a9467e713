package io.rangeflow.tracking.internal.windows;

import static io.rangeflow.tracking.internal.windows.Timing.FOREVER;
import static io.rangeflow.tracking.internal.windows.Timing.NEVER;

import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/**
 * The fixes of one fleet's moving anchors, which wait for the first window that closes at or after their own. They
 * open no window and move no clock, so a satellite receiver can neither hold a fleet up nor make its ranges late.
 */
final class PendingFixes {
    /** Microseconds. A fix that is older than this when it is first of use bears the date of a survey. */
    private static final long SURVEYED = TimeUnit.DAYS.toMicros(1);

    /** Microseconds. No backlog is this long, so a fix this far ahead is in Unix time and its fleet is not. */
    private static final long FOREIGN = TimeUnit.DAYS.toMicros(365);

    /** Microseconds of wall time for which every fix is kept while nothing else comes, in case that is sent later. */
    private static final long PATIENCE = TimeUnit.MINUTES.toMicros(10);

    /** Windows of fixes that are gone through between two looks at the time. A backlog may hold millions. */
    private static final int STRIDE = 1000;

    /** A removal reaches the fixes of this many windows. Any that lie further on in a backlog count as new. */
    private static final int REMOVAL_REACH = 10_000;

    /** Anchors that share a hash can only have a late fix refused that could have been used. */
    private static final int HASHES = 32;

    static final int BYTES = HASHES * Long.BYTES;

    private final Timing timing;
    private final WindowBuffer buffer;
    private final WindowSink sink;
    private long aloneSince = NEVER;

    /** By a hash of the anchor's id, the time of the latest fix that a window has taken. */
    private final long[] taken = new long[HASHES];

    PendingFixes(Timing timing, WindowBuffer buffer, WindowSink sink) {
        this.timing = timing;
        this.buffer = buffer;
        this.sink = sink;
        restart();
    }

    /** Whether a fix whose window has closed is older than one that was used, and so of no use itself. */
    boolean isOutdated(AnchorFix fix, long closedThrough) {
        return fix.time() < taken[hash(fix)] && fix.time() >= closedThrough - SURVEYED;
    }

    /** @param caughtUpAt the wall time up to which all other input has been read */
    void add(AnchorFix fix, long readAt, long caughtUpAt) {
        keep(fix);
        aloneSince = aloneSince == NEVER ? readAt : aloneSince;
        // What is left of an idle weekend is then no more than a window would use of it.
        if (caughtUpAt - aloneSince > PATIENCE && thin(NEVER, fix.time() - timing.far())) {
            aloneSince = caughtUpAt - PATIENCE + Math.min(timing.far(), PATIENCE);
        }
    }

    /**
     * Readies the fixes for the window {@code end}. Of those from long before it, each anchor keeps its last. One that
     * is on another clock goes to {@link WindowSink#stand}.
     *
     * @return false if the time ran out, and this must be called again
     */
    boolean prepare(long end) {
        if (buffer.firstAfter(NEVER) == FOREVER) {
            return true;
        }
        if (!thin(NEVER, end - timing.window() - timing.far()) || !thin(end + FOREIGN, FOREVER)) {
            return false;
        }
        if (buffer.firstAfter(NEVER) <= end - SURVEYED) {
            List<AnchorFix> due = take(NEVER, end, Integer.MAX_VALUE);
            Map<String, AnchorFix> latest = new TreeMap<>();
            due.forEach(fix -> noteLatest(fix, latest));
            latest.values().removeIf(fix -> fix.time() >= end - SURVEYED);
            latest.values().forEach(sink::stand);
            due.stream().filter(fix -> fix.time() >= end - SURVEYED).forEach(this::keep);
        }
        take(end + FOREIGN, FOREVER, Integer.MAX_VALUE).forEach(sink::stand);
        return true;
    }

    /** Moves the fixes from before {@code end} into its window. */
    void takeInto(long end, List<Measurement> window) {
        aloneSince = NEVER;
        for (AnchorFix fix : take(NEVER, end, Integer.MAX_VALUE)) {
            taken[hash(fix)] = Math.max(taken[hash(fix)], fix.time());
            window.add(fix);
        }
    }

    /** The fleet's clock has gone back. */
    void restart() {
        Arrays.fill(taken, NEVER);
    }

    /** Nothing, for a fleet that has had no fix. */
    void write(ByteBuffer out) {
        if (Arrays.stream(taken).anyMatch(time -> time != NEVER)) {
            Arrays.stream(taken).forEach(out::putLong);
        }
    }

    void read(ByteBuffer in) {
        if (in.hasRemaining()) {
            Arrays.setAll(taken, unused -> in.getLong());
        }
    }

    private static int hash(AnchorFix fix) {
        return Math.floorMod(fix.node().hashCode(), HASHES);
    }

    void drop(String anchor) {
        take(NEVER, FOREVER, REMOVAL_REACH).stream()
                .filter(fix -> !fix.node().equals(anchor))
                .forEach(this::keep);
    }

    /** Leaves each anchor its last fix in these windows, and tells whether there was time for all of them. */
    private boolean thin(long after, long last) {
        Map<String, AnchorFix> latest = new TreeMap<>();
        List<AnchorFix> some;
        int strides = 0;
        do {
            some = take(after, last, STRIDE);
            some.forEach(fix -> noteLatest(fix, latest));
            // What is put back will be met again, so a call must get beyond that.
        } while (!some.isEmpty() && (++strides * STRIDE <= 2 * latest.size() || !sink.outOfTime()));
        boolean done = !has(after, last);
        latest.values().forEach(this::keep);
        return done;
    }

    private boolean has(long after, long last) {
        long first = buffer.firstAfter(after);
        return first != FOREVER && first <= last;
    }

    private void keep(AnchorFix fix) {
        buffer.add(timing.endOf(fix.time()), fix);
    }

    private static void noteLatest(AnchorFix fix, Map<String, AnchorFix> latest) {
        latest.merge(fix.node(), fix, (known, next) -> known.time() > next.time() ? known : next);
    }

    /** Removes the fixes of at most so many of these windows. */
    private List<AnchorFix> take(long after, long last, int windows) {
        List<AnchorFix> fixes = new ArrayList<>();
        long end = after;
        for (int count = 0; count < windows; count++) {
            end = buffer.firstAfter(end);
            if (end == FOREVER || end > last) {
                break;
            }
            buffer.take(end).forEach(fix -> fixes.add((AnchorFix) fix));
            buffer.discard(end);
        }
        return fixes;
    }
}
