package io.rangeflow.tracking.internal.windows;

import static io.rangeflow.tracking.internal.windows.Timing.FOREVER;
import static io.rangeflow.tracking.internal.windows.Timing.NEVER;

import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Times;
import io.rangeflow.tracking.Rejection;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Sorts one fleet's measurements into windows of event time, and closes them in order as its {@link FleetClock} allows.
 *
 * <p>The wall clock decides only when a window closes, never what is in it. A range is late only if a window that
 * ends after it has been tracked, so a stretch with no ranges makes nothing late.
 */
public final class FleetWindows {
    private static final byte FORMAT = 1;

    private final Timing timing;
    private final WindowBuffer buffer;
    private final PendingFixes fixes;
    private final WindowSink sink;
    private final FleetClock clock;

    /** The nodes of the windows tracked lately. */
    private final Voters tracked = new Voters();

    private long closedThrough = NEVER;
    private long closedAt = NEVER;
    private boolean closedByQuiet;

    // The last long stretch that was skipped. The clock may return into it, as nothing there has been tracked.
    private long gapStart = NEVER;
    private long gapEnd = NEVER;

    /** @param fixes holds the fixes of moving anchors, and {@code buffer} all else */
    public FleetWindows(Timing timing, InputProgress input, WindowBuffer buffer, WindowBuffer fixes, WindowSink sink) {
        this.fixes = new PendingFixes(timing, fixes, sink);
        this.timing = timing;
        this.buffer = buffer;
        this.sink = sink;
        this.clock = new FleetClock(timing, input);
    }

    /**
     * Takes a valid measurement.
     *
     * @param sourceIndex from 0 up, or {@link InputProgress#beside}
     * @param readAt the wall time in microseconds at which it was read from its source
     * @return whether the source has passed the end of another window, which makes {@link #advance} worth calling
     */
    public boolean accept(Measurement measurement, int sourceIndex, long readAt) {
        if (measurement instanceof AnchorFix fix) {
            if (fixes.isOutdated(fix, closedThrough)) {
                sink.reject(new Rejection(fix, Rejection.Reason.LATE, "it came after a later fix had been used"));
            } else {
                fixes.add(fix, readAt, clock.expectFixes());
            }
            return false;
        }
        long time = measurement.time();
        Source source = clock.observe(sourceIndex, time, measurement.node(), readAt);
        if (time < closedThrough && !turnBack(time, source)) {
            if (closedByQuiet && time >= closedThrough - timing.window() && time == source.clock.time()) {
                closedByQuiet = false;
                clock.bePatient();
            }
            String detail = "it came after the fleet's windows had closed up to " + seconds(closedThrough);
            sink.reject(new Rejection(measurement, Rejection.Reason.LATE, detail));
            return false;
        }
        clock.heard(source, readAt);
        buffer.add(timing.endOf(time), measurement);
        return source.passedAnotherWindow(timing);
    }

    /** Forgets the fixes that an anchor has waiting, which would bring it back after it is removed. */
    public void dropFixes(String anchor) {
        fixes.drop(anchor);
    }

    /** Closes the windows that may close. */
    public void advance() {
        long limit = clock.limit();
        if (limit == FOREVER) {
            flush();
            return;
        }
        if (clock.takeRefutation()) {
            rejectAfter(clock.horizon());
        }
        closeThrough(limit);
    }

    /** Closes every window, for input that has ended or gone quiet. */
    public void flush() {
        rejectAfter(clock.horizon());
        closeThrough(FOREVER);
    }

    public boolean hasOpenWindows() {
        return buffer.firstAfter(closedThrough) != FOREVER;
    }

    /** The wall time in microseconds of the last range that was not late. */
    public long heardAt() {
        return clock.heardAt();
    }

    private void closeThrough(long limit) {
        for (long end = buffer.firstAfter(closedThrough);
                end != FOREVER && end <= limit && !sink.outOfTime() && prepare(end);
                end = buffer.firstAfter(end)) {
            List<Measurement> measured = buffer.take(end);
            long gap = end - timing.window() - closedThrough;
            // One last range is no proof that the fleet has jumped, unless as much time has really gone by.
            if (measured.size() == 1 && closedThrough != NEVER && isFarAhead(end)) {
                rejectAsFuture(end, measured);
            } else {
                noteClosed(end, gap, measured);
                closedByQuiet = limit == FOREVER;
                fixes.takeInto(end, measured);
                sink.track(end, measured);
            }
        }
    }

    private boolean prepare(long end) {
        // A lone window far ahead may be refused, and must not pass judgement on the clocks of others.
        boolean doubtful = closedThrough != NEVER && isFarAhead(end);
        return (doubtful || fixes.prepare(end)) && sink.ready(end);
    }

    /** Whether it is the last window, and further on than the wall clock can account for. */
    private boolean isFarAhead(long end) {
        return end - timing.window() - closedThrough > timing.far() + (clock.heardAt() - closedAt)
                && buffer.firstAfter(end) == FOREVER;
    }

    private void noteClosed(long end, long gap, List<Measurement> measured) {
        if (gap > timing.far()) {
            gapStart = closedThrough;
            gapEnd = end - timing.window();
            tracked.clear();
        } else if (gapStart == NEVER) {
            // A second window bears the first one out, so the time before it no longer counts as skipped.
            gapEnd = NEVER;
        }
        long nodes = 0;
        for (int i = 0; i < measured.size() && nodes != -1; i++) {
            nodes |= Voters.of(measured.get(i).node());
        }
        tracked.add(nodes, end, timing.hearing());
        closedThrough = end;
        closedAt = clock.heardAt();
    }

    /**
     * Takes the fleet back to {@code time} if it was led astray: by fewer nodes than now speak for that time, or over a
     * gap that its nodes have returned to. Ranges that are merely sent again do neither, and stay late.
     */
    private boolean turnBack(long time, Source source) {
        if (closedThrough - timing.window() - time <= timing.far()
                || Math.abs(source.clock.time() - time) > timing.leap()) {
            return false;
        }
        long nodes = clock.nodesNear(time);
        boolean returned = time >= gapStart && time < gapEnd && !Voters.outnumber(tracked.nodes(), nodes);
        if (!returned && !Voters.outnumber(nodes & ~tracked.nodes(), tracked.nodes())) {
            return false;
        }
        closedThrough = returned ? gapStart : NEVER;
        gapStart = NEVER;
        gapEnd = NEVER;
        tracked.clear();
        fixes.restart();
        sink.restart();
        return true;
    }

    private void rejectAfter(long horizon) {
        if (horizon != FOREVER) {
            long from = Math.max(timing.endOf(horizon), closedThrough);
            for (long end = buffer.firstAfter(from);
                    end != FOREVER && !sink.outOfTime();
                    end = buffer.firstAfter(end)) {
                rejectAsFuture(end, buffer.take(end));
            }
        }
    }

    private void rejectAsFuture(long end, List<Measurement> measured) {
        buffer.discard(end);
        String detail = "its time is far ahead of the rest of the fleet; check the clock of the device";
        measured.forEach(measurement -> sink.reject(new Rejection(measurement, Rejection.Reason.FUTURE, detail)));
    }

    private static String seconds(long micros) {
        return String.format(Locale.ROOT, "%.3f s", Times.seconds(micros));
    }

    /** Everything but what is buffered. */
    public byte[] save() {
        ByteBuffer out = ByteBuffer.allocate(2 + 4 * Long.BYTES + Voters.BYTES + clock.bytes() + PendingFixes.BYTES);
        out.put(FORMAT).put((byte) (closedByQuiet ? 1 : 0));
        out.putLong(closedThrough).putLong(closedAt).putLong(gapStart).putLong(gapEnd);
        tracked.write(out);
        clock.write(out);
        fixes.write(out);
        return Arrays.copyOf(out.array(), out.position());
    }

    public void restore(byte[] state) {
        ByteBuffer in = ByteBuffer.wrap(state);
        byte format = in.get();
        if (format != FORMAT) {
            throw new IllegalStateException("the stored windows have format " + format + ", and this release reads "
                    + FORMAT + "; run the release that wrote them");
        }
        closedByQuiet = in.get() != 0;
        closedThrough = in.getLong();
        closedAt = in.getLong();
        gapStart = in.getLong();
        gapEnd = in.getLong();
        tracked.read(in);
        clock.read(in);
        fixes.read(in);
    }
}
