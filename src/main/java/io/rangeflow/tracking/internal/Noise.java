package io.rangeflow.tracking.internal;

import io.rangeflow.tracking.TrackingOptions;
import java.util.Arrays;

/**
 * Learns how far a fleet's ranges scatter about the truth, and how much of that scatter persists from one range of a
 * link to the next. The persistent part does not average out, so it sets a floor under the accuracy.
 */
final class Noise {
    /** The first guess, as a share of the first ranges. It errs high, so that the loss starts out nearly convex. */
    private static final double FIRST_SHARE = T.of("s0", 0.05);

    /** Metres. */
    private static final double LEAST_SIGMA = T.of("smin", 0.04);

    /** Half of all Gaussian residuals are larger than this many standard deviations. */
    private static final double MEDIAN = T.of("median", 0.6745);

    /** How much evidence is kept: this many seconds, but never fewer than {@link #LEAST_MEMORY} residuals. */
    private static final double MEMORY_SECONDS = T.of("smem", 5);

    private static final double LEAST_MEMORY = T.of("smemN", 200);

    /** The first guess counts as this many residuals. */
    private static final double FIRST_COUNT = 10;

    /** Relative change of sigma for a unit of imbalance about the median: about the Newton step for a Gaussian. */
    private static final double GAIN = T.of("sgain", 2);

    private static final double LARGEST_STEP = 0.5;

    /** Seconds. The persistent share is an average over many slow swings, so it needs a longer memory than sigma. */
    private static final double PERSISTENCE_MEMORY = 30;

    private final boolean fixed;
    private double sigma;
    private double count = FIRST_COUNT;
    private double products;
    private double squares;

    /** The current window's residuals: how many, and how many more lay above the median than below. */
    private double seen;

    private double imbalance;

    Noise(TrackingOptions options) {
        fixed = options.sigma().isPresent();
        sigma = options.sigma().orElse(0);
    }

    /** The standard deviation of a range's error in metres, persistent part included. */
    double sigma() {
        return sigma;
    }

    /** The share of the variance that persists, from 0 to 1. */
    double persistence() {
        return squares > 0 ? Math.min(Math.max(products / squares, 0), 1) : 0;
    }

    /** Makes the first guess, unless there has been one. */
    void guess(Inbox inbox) {
        if (sigma == 0 && !inbox.awake.isEmpty()) {
            int entries = inbox.awake.get(inbox.awake.size() - 1).to;
            double[] ranges = Arrays.copyOf(inbox.range, entries);
            Arrays.sort(ranges);
            sigma = Math.max(FIRST_SHARE * ranges[entries / 2], 3 * LEAST_SIGMA);
        }
    }

    /** Takes a residual that the range had no part in, with the variance that it was expected to have. */
    void observe(double residual, double variance) {
        double share = Math.min(sigma * sigma / variance, 1);
        seen += share * share;
        imbalance += residual * residual > MEDIAN * MEDIAN * variance ? share : -share;
    }

    /** Takes two successive residuals of one link. */
    void observePair(double earlier, double later, double weight) {
        products += weight * earlier * later;
        squares += weight * (earlier * earlier + later * later) / 2;
    }

    /** Ends a window that came {@code seconds} after the one before. */
    void learn(double seconds) {
        double brief = Math.min(seconds, 1);
        count = Math.max(count * (1 - brief / MEMORY_SECONDS), Math.min(count, LEAST_MEMORY)) + seen;
        if (!fixed && seen > 0) {
            double step = GAIN * imbalance / count;
            double size = 1 + Math.min(Math.abs(step), LARGEST_STEP);
            sigma = Math.max(step > 0 ? sigma * size : sigma / size, LEAST_SIGMA);
        }
        seen = imbalance = 0;
        products *= 1 - brief / PERSISTENCE_MEMORY;
        squares *= 1 - brief / PERSISTENCE_MEMORY;
    }

    void transfer(Fields fields) {
        double stored = fields.of(sigma);
        sigma = fixed ? sigma : stored;
        count = fields.of(count);
        products = fields.of(products);
        squares = fields.of(squares);
    }
}
