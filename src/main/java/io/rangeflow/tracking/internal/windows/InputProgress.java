package io.rangeflow.tracking.internal.windows;

import static io.rangeflow.tracking.internal.windows.Timing.NEVER;

import java.util.Arrays;

/** How far each source of input has been read, whatever the fleet. Times are microseconds on the wall clock. */
public final class InputProgress {
    private Mark[] marks = {};

    /**
     * What a source says of itself.
     *
     * @param ranges every range that was in the source at this time has been handed on
     * @param anchors the same for anchors, and for the measurements that come {@link #beside} the source
     * @param reachableSince since when the source could be reached without a break; silence before that says nothing
     *     about the fleets, whose writers could not reach it either
     */
    public record Mark(long ranges, long anchors, long reachableSince) {
        public static final Mark NONE = new Mark(NEVER, NEVER, NEVER);
    }

    /** A single source for which the wall clock stands still at 0: always caught up, and never quiet. */
    public static InputProgress oneSequence() {
        InputProgress progress = new InputProgress();
        progress.expect(1);
        progress.update(0, new Mark(0, 0, 0));
        return progress;
    }

    /**
     * The index of a source's second sequence, which has the measurements that are not ranges. It has an order and so a
     * clock of its own. This is its own inverse.
     */
    public static int beside(int source) {
        return -1 - source;
    }

    /** Says that there are at least this many sources. */
    public void expect(int sources) {
        int known = marks.length;
        if (sources > known) {
            marks = Arrays.copyOf(marks, sources);
            Arrays.fill(marks, known, sources, Mark.NONE);
        }
    }

    public void update(int source, Mark mark) {
        marks[source] = mark;
    }

    /** Whether every source has been read to its end at some time. */
    public boolean everCaughtUp() {
        return rangesReadUpTo() != NEVER && anchorsReadUpTo() != NEVER;
    }

    int sources() {
        return marks.length;
    }

    /** The time up to which a source, or the sequence beside one, has been handed on. */
    long readUpTo(int source) {
        return source < 0 ? mark(source).anchors : mark(source).ranges;
    }

    private Mark mark(int source) {
        int index = source < 0 ? beside(source) : source;
        return index < marks.length ? marks[index] : Mark.NONE;
    }

    /** The time up to which every source's ranges have been handed on. */
    public long rangesReadUpTo() {
        long least = marks.length == 0 ? NEVER : Timing.FOREVER;
        for (Mark mark : marks) {
            least = Math.min(least, mark.ranges);
        }
        return least;
    }

    long anchorsReadUpTo() {
        long least = marks.length == 0 ? NEVER : Timing.FOREVER;
        for (Mark mark : marks) {
            least = Math.min(least, mark.anchors);
        }
        return least;
    }

    /** How long the source is known to have held nothing new since {@code time}; negative if that is not known. */
    long silence(int source, long time) {
        long read = readUpTo(source);
        return read == NEVER ? -1 : read - Math.max(time, mark(source).reachableSince);
    }
}
