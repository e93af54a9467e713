package io.rangeflow.tracking.internal;

/**
 * Small steps that the learners share. They use plain arithmetic, which gives the same bits on every machine, and plain
 * comparisons, which are faster than {@link Math#min} because they need not order NaN.
 */
final class Numbers {
    /** For the inner loops, where a product is faster than a division. */
    static final double SECONDS_PER_MICRO = 1e-6;

    /** No parameter is multiplied or divided by more than one plus this in a single step. */
    private static final double LARGEST_STEP = 0.5;

    private Numbers() {}

    static double least(double a, double b) {
        return a < b ? a : b;
    }

    static double clamp(double value, double least, double most) {
        return value < least ? least : value > most ? most : value;
    }

    /** Nearly {@code value * exp(step)}, for a step in a parameter's logarithm. */
    static double rescale(double value, double step) {
        double factor = 1 + least(Math.abs(step), LARGEST_STEP);
        return step > 0 ? value * factor : value / factor;
    }

    /** How long an interval counts when evidence is aged: a silence teaches nothing, so it forgets little. */
    static double aging(double seconds) {
        return least(seconds, 1);
    }
}
