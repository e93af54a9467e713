package io.rangeflow.events.internal;

/**
 * When a node has crossed a line: it must be past it by a margin, which follows its radius, and stay so for a moment.
 * Within the margin on either side nothing changes, so a node that stands on the line raises nothing.
 */
final class Hysteresis {
    /** In place of the time since which there has been evidence: there is none. */
    static final long NONE = Long.MIN_VALUE;

    /** The radius alone is passed, in one given direction, by one position in 140. This much of it, by one in 900. */
    private static final double RADII = 1.25;

    /** Metres. It covers a surveyed line's own error, and the overshoot of a filter when its node stops short. */
    private static final double LEAST_MARGIN = 0.1;

    /** Microseconds that the evidence must last. */
    private static final long HOLD = 300_000;

    /** This many margins need not last, so that a fast vehicle cannot pass through a narrow zone unseen. */
    private static final double BEYOND_DOUBT = 2;

    private Hysteresis() {}

    /** Metres, for a 95% radius. */
    static double margin(double accuracy) {
        return RADII * accuracy + LEAST_MARGIN;
    }

    /** The same for a height, which is exact where it was given. */
    static double verticalMargin(double verticalAccuracy) {
        return Math.max(RADII * verticalAccuracy, 1e-4);
    }

    /**
     * Since when there has been evidence, or {@link #NONE}. A position stands for the time since its node's last, so
     * one is enough for a tag that reports seldom.
     *
     * @param evidence how many margins the node is past the line
     */
    static long since(long sinceBefore, double evidence, long previousPosition) {
        return !(evidence > 1) ? NONE : sinceBefore == NONE ? previousPosition : sinceBefore;
    }

    static boolean isCrossed(long since, double evidence, long time) {
        return since != NONE && (evidence >= BEYOND_DOUBT || time - since >= HOLD);
    }
}
