package io.rangeflow.tracking.internal.windows;

import static io.rangeflow.tracking.internal.windows.Timing.FOREVER;
import static io.rangeflow.tracking.internal.windows.Timing.NEVER;

import io.rangeflow.tracking.internal.input.Limits;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * How far a fleet has come over all the sources. A time has passed when every source has passed it, or has been read
 * to its end and is quiet. So it makes no difference in what order a backlog is read.
 */
final class FleetClock {
    /** Microseconds of wall time. Input that is read this soon after it is written counts as live. */
    private static final long LIVE = 1_500_000;

    /** Steps kept for quiet sources to confirm. Beyond this the newest is replaced, which can only delay a window. */
    private static final int MOST_STEPS = 64;

    /** The quiet time of a slow publisher is doubled at most this often. */
    private static final int MOST_DOUBLINGS = 4;

    private final Timing timing;
    private final InputProgress input;
    private final List<Source> sources = new ArrayList<>();

    /** The sequences beside them. A fleet that has had nothing from any has none, and waits for none. */
    private final List<Source> beside = new ArrayList<>();

    private final List<Source> all = new ArrayList<>();
    private final Deque<Step> steps = new ArrayDeque<>();
    private long wokeAt = NEVER;
    private long heardAt = NEVER;
    private int doublings;
    private boolean hasFixes;

    /** By wall time {@code at}, the busy sources had reached {@code time}. */
    private record Step(long at, long time) {}

    FleetClock(Timing timing, InputProgress input) {
        this.timing = timing;
        this.input = input;
    }

    /** Takes in a range that was read from a source at wall time {@code readAt}, and returns that source. */
    Source observe(int index, long time, String node, long readAt) {
        Source source = source(index);
        long silence = source.heardAt == readAt ? 0 : Math.max(0, input.silence(index, source.heardAt));
        source.clock.observe(time, Voters.of(node), silence);
        return source;
    }

    /** Notes that the source gave a range that is not late, so that it is not quiet. */
    void heard(Source source, long readAt) {
        source.heardAt = readAt;
        if (readAt > heardAt && !source.stray) {
            if (readAt - heardAt > timing.quiet() && (wokeAt == NEVER || timing.quiet() > 0)) {
                wokeAt = readAt;
            }
            heardAt = readAt;
        }
    }

    /** From now on a window waits for the fixes that were written by then. Returns how far all input has been read. */
    long expectFixes() {
        hasFixes = true;
        return Math.min(input.rangesReadUpTo(), input.anchorsReadUpTo());
    }

    /** Waits longer for quiet from now on, because the publisher was only slow. */
    void bePatient() {
        doublings = Math.min(doublings + 1, MOST_DOUBLINGS);
    }

    /** Windows that end at or before the result may close. {@link Timing#FOREVER} when the whole fleet is quiet. */
    long limit() {
        if (input.anchorsReadUpTo() < wokeAt) {
            return NEVER;
        }
        if (live()) {
            judgeStrays();
        }
        long busy = FOREVER;
        boolean allQuiet = !hasFixes || input.anchorsReadUpTo() - heardAt >= patience();
        for (int index = firstSource(); index < input.sources(); index++) {
            if (!source(index).stray && !quiet(index)) {
                busy = Math.min(busy, source(index).clock.watermark());
            }
            allQuiet &= input.silence(index, heardAt) >= patience();
        }
        if (allQuiet) {
            steps.clear();
            return FOREVER;
        }
        return confirmedByQuietSources(busy);
    }

    /**
     * A quiet source may have woken since it last reported. It vouches only for the times that the busy sources had
     * reached a grace period before it was last read to its end.
     */
    private long confirmedByQuietSources(long busy) {
        if (busy != FOREVER && (steps.isEmpty() || steps.getLast().time != busy + timing.grace())) {
            while (steps.size() == MOST_STEPS || (!steps.isEmpty() && steps.getLast().time > busy + timing.grace())) {
                steps.removeLast();
            }
            steps.addLast(new Step(heardAt, busy + timing.grace()));
        }
        long limit = hasFixes ? Math.min(busy, reachedBy(input.anchorsReadUpTo() - timing.grace())) : busy;
        for (int index = firstSource(); index < input.sources(); index++) {
            if (source(index).stray || quiet(index)) {
                long own = source(index).stray ? NEVER : source(index).clock.watermark();
                limit = Math.min(limit, Math.max(own, reachedBy(input.readUpTo(index) - timing.grace())));
            }
        }
        while (steps.size() > 1 && steps.getFirst().time < limit) {
            steps.removeFirst();
        }
        return limit;
    }

    private long reachedBy(long wallTime) {
        long reached = NEVER;
        for (Step step : steps) {
            if (step.at <= wallTime) {
                reached = step.time;
            }
        }
        return reached;
    }

    /** On a backlog sources are far apart as a matter of course, so only live ones are compared. */
    private void judgeStrays() {
        long busyNodes = 0;
        for (int index = firstSource(); index < input.sources(); index++) {
            busyNodes |= quiet(index) ? 0 : source(index).clock.nodes();
        }
        for (int index = firstSource(); index < input.sources(); index++) {
            Source source = source(index);
            if (!quiet(index) && source.heardAt != NEVER) {
                long near = nodesNear(source.clock.time());
                source.judge(Voters.outnumber(busyNodes & ~near, near), source.heardAt, timing.hearing());
            }
        }
    }

    /** The nodes of the sources whose clocks are not far from {@code time}. */
    long nodesNear(long time) {
        long nodes = 0;
        for (Source source : all) {
            nodes |= Math.abs(source.clock.time() - time) <= timing.far() ? source.clock.nodes() : 0;
        }
        return nodes;
    }

    /** Whether a time has been found wrong since the last call, so that its ranges can be rejected. */
    boolean takeRefutation() {
        boolean refuted = false;
        if (live()) {
            for (Source source : all) {
                refuted |= source.clock.takeRefutation() || source.stray;
            }
        }
        return refuted;
    }

    /** Ranges after this time are wrong. {@link Timing#FOREVER} while the fleet may be jumping ahead. */
    long horizon() {
        long leader = NEVER;
        for (Source source : all) {
            if (!source.stray) {
                leader = Math.max(leader, source.clock.mayJump() ? FOREVER : source.clock.time() + timing.far());
            }
        }
        return leader < -Limits.TIME ? FOREVER : leader;
    }

    /** The wall time at which the fleet last gave a range that was not late. */
    long heardAt() {
        return heardAt;
    }

    private boolean live() {
        return input.rangesReadUpTo() >= heardAt - LIVE
                && (beside.isEmpty() || input.anchorsReadUpTo() >= heardAt - LIVE);
    }

    /** A source gets the full quiet time after the fleet wakes, since its first ranges may still be on their way. */
    private boolean quiet(int index) {
        return input.silence(index, Math.max(source(index).heardAt, wokeAt)) >= patience();
    }

    private long patience() {
        return timing.quiet() << doublings;
    }

    private int firstSource() {
        return beside.isEmpty() ? 0 : -input.sources();
    }

    private Source source(int index) {
        return index < 0 ? source(beside, InputProgress.beside(index)) : source(sources, index);
    }

    private Source source(List<Source> among, int index) {
        while (among.size() <= index) {
            Source added = new Source(timing);
            among.add(added);
            all.add(added);
        }
        return among.get(index);
    }

    int bytes() {
        return 2 * Long.BYTES + 3 * Integer.BYTES + 1 + all.size() * (1 + Source.BYTES);
    }

    void write(ByteBuffer out) {
        out.putLong(wokeAt).putLong(heardAt).putInt(doublings);
        write(sources, out);
        if (hasFixes || !beside.isEmpty()) {
            write(beside, out.put((byte) (hasFixes ? 1 : 0)));
        }
    }

    private static void write(List<Source> some, ByteBuffer out) {
        out.putInt(some.size());
        for (Source source : some) {
            boolean used = source.clock.time() != NEVER;
            out.put((byte) (used ? 1 : 0));
            if (used) {
                source.write(out);
            }
        }
    }

    void read(ByteBuffer in) {
        wokeAt = in.getLong();
        heardAt = in.getLong();
        doublings = in.getInt();
        read(sources, in);
        if (in.hasRemaining()) {
            hasFixes = in.get() != 0;
            read(beside, in);
        }
    }

    private void read(List<Source> some, ByteBuffer in) {
        int count = in.getInt();
        for (int index = 0; index < count; index++) {
            if (in.get() != 0) {
                source(some, index).read(in);
            }
        }
    }
}
