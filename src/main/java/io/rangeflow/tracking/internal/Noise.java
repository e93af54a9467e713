package io.rangeflow.tracking.internal;

import static io.rangeflow.tracking.internal.Numbers.aging;
import static io.rangeflow.tracking.internal.Numbers.clamp;
import static io.rangeflow.tracking.internal.Numbers.least;
import static io.rangeflow.tracking.internal.Numbers.rescale;

import io.rangeflow.tracking.TrackingOptions;
import java.util.Arrays;

/**
 * Learns how far a fleet's ranges scatter about the truth, and how much of that scatter persists from one range of a
 * link to the next. The persistent part does not average out, so it sets a floor under the accuracy.
 */
final class Noise {
    /** The first guess, as a share of the site's size. It errs high, so that the loss starts out nearly convex. */
    private static final double FIRST_SHARE = 0.05;

    /**
     * Metres. Residuals can be far smaller than errors, since positions absorb a link's steady error. A sigma learnt
     * from them alone would have the loss reject sound ranges.
     */
    private static final double LEAST_SIGMA = 0.06;

    /** For a Gaussian z, {@code (z^2 - c^2) / (z^2 + c^2)} averages zero at this c. */
    private static final double BALANCE = 0.62;

    /** The step in the logarithm of sigma for a unit of that average: about Newton's for a Gaussian. */
    private static final double GAIN = 2;

    /** How much evidence is kept: this many seconds, but never fewer than {@link #LEAST_MEMORY} residuals. */
    private static final double MEMORY_SECONDS = 5;

    private static final double LEAST_MEMORY = 200;

    /** A guess counts as this many residuals. */
    private static final double GUESS_COUNT = 10;

    /** Sigma is far too large, and no better than a guess, while the average of the last 20 residuals is under this. */
    private static final double LOPSIDED = -0.55;

    private static final double TREND_MEMORY = 20;

    /** A squared residual over this many times their mean is an outlier, and counts as the mean. */
    private static final double POWER_LIMIT = 9;

    /** Seconds. The persistent share is an average over many slow swings, so it needs a longer memory than sigma. */
    private static final double PERSISTENCE_MEMORY = 30;

    /** The filter's own lag makes successive residuals this much alike, even when the noise is white. */
    private static final double FILTER_PERSISTENCE = 0.25;

    /** From this persistence to one half, small residuals cease to be evidence of small errors. */
    private static final double PLAINLY_LASTING = 0.4;

    private final boolean fixed;
    private double sigma;
    private double count = GUESS_COUNT;
    private double trend = -1;

    /** The mean square of the residuals, over what is expected of them. */
    private double power = 1;

    private double products;
    private double squares;
    private double persistence;

    /** Sums over the current window, each residual weighted by how much of its variance is the ranges' own. */
    private double seen;

    private double imbalance;
    private double soundSquares;

    Noise(TrackingOptions options) {
        fixed = options.sigma().isPresent();
        sigma = options.sigma().orElse(0);
    }

    /** The standard deviation of a range's error in metres, persistent part included. */
    double sigma() {
        return sigma;
    }

    /** Whether sigma has come down from its first guess. */
    boolean isSteady() {
        return fixed || sigma <= LEAST_SIGMA || trend > LOPSIDED;
    }

    /** The correlation of successive residuals of a link, from 0 to 1. */
    double persistence() {
        return persistence;
    }

    /** The share of the variance that is the links' own, and lasts. */
    double lastingShare() {
        return clamp((persistence - FILTER_PERSISTENCE) / (1 - FILTER_PERSISTENCE), 0, 1);
    }

    /** The share of the assumed variance that is real: under 1 when the ranges are finer than the least sigma. */
    double realShare() {
        return fixed || sigma > LEAST_SIGMA
                ? 1
                : clamp(power + Math.max(persistence - PLAINLY_LASTING, 0) / (0.5 - PLAINLY_LASTING), 0, 1);
    }

    /** Begins a window. The first one brings a guess. */
    void guess(Inbox inbox, Space space) {
        if (sigma == 0 && !inbox.awake.isEmpty()) {
            double[] ranges = Arrays.copyOf(inbox.range, inbox.size());
            Arrays.sort(ranges);
            sigma = Math.max(FIRST_SHARE * least(ranges[ranges.length / 2], 2 * space.spread), 3 * LEAST_SIGMA);
        }
        // Noise the size of the site would hide its geometry for good. Only a spell of nonsense teaches that.
        sigma = fixed ? sigma : least(sigma, 1 + space.spread);
    }

    /** Takes a residual that the range had no part in, with the variance that it was expected to have. */
    void observe(double residual, double variance) {
        double inverse = 1 / variance;
        double share = least(sigma * sigma * inverse, 1);
        double squared = residual * residual * inverse;
        seen += share * share;
        imbalance += share * (squared - BALANCE * BALANCE) / (squared + BALANCE * BALANCE);
        soundSquares += share * share * (squared < POWER_LIMIT * power ? squared : power);
    }

    /** Takes two successive residuals of one link. */
    void observePair(double earlier, double later, double weight) {
        products += weight * earlier * later;
        squares += weight * (earlier * earlier + later * later) / 2;
    }

    /** Ends a window that came {@code seconds} after the one before. */
    void learn(double seconds) {
        count = Math.max(count * (1 - aging(seconds) / MEMORY_SECONDS), least(count, LEAST_MEMORY)) + seen;
        if (!fixed && seen > 0) {
            sigma = Math.max(rescale(sigma, GAIN * imbalance / count), LEAST_SIGMA);
            trend += (imbalance - seen * trend) / (seen + TREND_MEMORY);
            power += (soundSquares - seen * power) / (seen + LEAST_MEMORY);
            power = Math.max(power, 1e-4);
            count = isSteady() ? count : least(count, Math.max(GUESS_COUNT, seen));
        }
        seen = imbalance = soundSquares = 0;
        persistence = squares > 0 ? clamp(products / squares, 0, 1) : 0;
        products *= 1 - aging(seconds) / PERSISTENCE_MEMORY;
        squares *= 1 - aging(seconds) / PERSISTENCE_MEMORY;
    }

    void transfer(Fields fields) {
        double stored = fields.of(sigma);
        sigma = fixed ? sigma : stored;
        count = fields.of(count);
        trend = fields.of(trend);
        power = fields.of(power);
        products = fields.of(products);
        squares = fields.of(squares);
        persistence = fields.of(persistence);
    }
}
