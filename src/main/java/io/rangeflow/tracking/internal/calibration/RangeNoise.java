package io.rangeflow.tracking.internal.calibration;

import io.rangeflow.solver.internal.lateration.RangeLikelihood;
import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.tracking.internal.state.Fields;
import io.rangeflow.tracking.internal.state.Format1;
import io.rangeflow.tracking.internal.state.NodeModel;
import io.rangeflow.tracking.internal.state.Numbers;
import io.rangeflow.tracking.internal.state.Observation;
import io.rangeflow.tracking.internal.state.Observations;

/**
 * Learns how far a fleet's ranges scatter about the truth, how much of that persists from one range of a link to the
 * next, and how many are blocked; and which nodes are coarser than the rest. The persistent part does not average out,
 * so it sets a floor under the accuracy.
 */
final class RangeNoise {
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

    private static final double LEAST_MEMORY = 500;

    /** A guess counts as this many residuals. */
    private static final double GUESS_COUNT = 10;

    /**
     * Sigma is far too large, and no better than a guess, while that average over the last 20 residuals is this far
     * under 0. Once it rests on so many residuals it takes more: one tag in a kind spot must not undo it.
     */
    private static final double LOPSIDED = 0.55;

    private static final double COLLAPSED = 0.9;
    private static final double SETTLED_COUNT = 50;

    private static final double TREND_MEMORY = 20;

    /** A squared residual over this many times their mean is an outlier, and counts as the mean. */
    private static final double POWER_LIMIT = 9;

    /** Seconds. The persistent share is an average over many slow swings, so it needs a longer memory than sigma. */
    private static final double PERSISTENCE_MEMORY = 30;

    /** The filter's own lag makes successive residuals this much alike, even when the noise is white. */
    private static final double FILTER_PERSISTENCE = 0.25;

    /** Errors are taken to last, by this share, until so many pairs of residuals have shown otherwise. */
    private static final double FIRST_LASTING = 0.4;

    private static final double FIRST_PAIRS = 400;

    /** From this persistence to one half, small residuals cease to be evidence of small errors. */
    private static final double PLAINLY_LASTING = 0.4;

    /** A node is coarse from this many times its fleet's noise, and from that many it is not coarse but broken. */
    private static final double COARSE = 1.5;

    static final double BROKEN = 40;

    /** How many of its own residuals a node's noise is learnt from. */
    private static final double NODE_MEMORY = 40;

    private static final double MOST_BLOCKED = 0.4;

    /** Readings beyond this many standard deviations are counted, which is about half of those that are blocked. */
    private static final double FAR_SIGMAS = 2;

    private static final double BLOCKED_A_FAR = 2;
    private static final double FAR_BY_CHANCE = 0.0455;

    /** A long reading may be a blocked path, so it counts this much toward sigma, and a short one as much more. */
    private static final double LONG_SHARE = 0.3;

    private final boolean fixed;
    private double sigma;
    private double count = GUESS_COUNT;
    private double trend = -1;

    /** The mean square of the residuals, over what is expected of them. */
    private double power = 1;

    private double blocked = RangeLikelihood.USUALLY_BLOCKED;

    private double pairs;
    private double products;
    private double squares;
    private double persistence;

    /** Sums over the current window, each residual weighted by how much of its variance is the ranges' own. */
    private double seen;

    private double imbalance;
    private double balance;
    private double soundSquares;
    private double tooLong;

    RangeNoise(TrackingOptions options) {
        fixed = options.sigma().isPresent();
        sigma = options.sigma().orElse(0);
    }

    /** The standard deviation of a range's error in metres, persistent part included. */
    double sigma() {
        return sigma;
    }

    boolean isGiven() {
        return fixed;
    }

    /** Whether sigma has come down from its first guess. */
    boolean isSteady() {
        return fixed || sigma <= LEAST_SIGMA || trend > -(count > SETTLED_COUNT ? COLLAPSED : LOPSIDED);
    }

    /** The correlation of successive residuals of a link, from 0 to 1. */
    double persistence() {
        return persistence;
    }

    double blocked() {
        return Numbers.clamp(blocked, RangeLikelihood.USUALLY_BLOCKED, MOST_BLOCKED);
    }

    /** The share of the variance that is the links' own, and lasts. */
    double lastingShare() {
        double shown = Numbers.clamp((persistence - FILTER_PERSISTENCE) / (1 - FILTER_PERSISTENCE), 0, 1);
        return shown + Math.max(FIRST_LASTING - shown, 0) * Math.max(1 - pairs / FIRST_PAIRS, 0);
    }

    /** The share of the assumed variance that is real: under 1 when the ranges are finer than the least sigma. */
    double realShare() {
        return fixed || sigma > LEAST_SIGMA
                ? 1
                : Numbers.clamp(power + Math.max(persistence - PLAINLY_LASTING, 0) / (0.5 - PLAINLY_LASTING), 0, 1);
    }

    /**
     * Until a residual has been seen, sigma is the guess. A larger one would let a faulty range pass for noise.
     *
     * @param most noise the size of the site would hide its geometry for good
     */
    void beginWindow(double guess, double most) {
        if (!fixed) {
            sigma = Numbers.least(trend == -1 ? guess : sigma, most);
        }
    }

    void narrow(double most) {
        if (!fixed && sigma > most) {
            sigma = most;
            count = GUESS_COUNT;
        }
    }

    /** Takes a residual that the range had no part in, with the variance that it was expected to have. */
    void observe(double residual, double variance) {
        double inverse = 1 / variance;
        double share = Numbers.least(sigma * sigma * inverse, 1);
        double squared = residual * residual * inverse;
        seen += share * share;
        balance += share * imbalance(squared);
        imbalance += share * imbalance(squared) * (residual > 0 ? LONG_SHARE : 2 - LONG_SHARE);
        soundSquares += share * share * (squared < POWER_LIMIT * power ? squared : power);
        // Noise errs both ways alike, so the blocked paths are the excess of long readings over short ones.
        tooLong += squared > FAR_SIGMAS * FAR_SIGMAS ? Math.copySign(share * share, residual) * BLOCKED_A_FAR : 0;
    }

    /** The same for one end of a lone time difference, which a blocked path makes long or short alike. */
    void observeEitherWay(double residual, double variance) {
        double before = tooLong;
        observe(residual, variance);
        double share = Numbers.least(sigma * sigma / variance, 1);
        tooLong = before
                + share
                        * share
                        * ((residual * residual > FAR_SIGMAS * FAR_SIGMAS * variance ? 1 : 0) - FAR_BY_CHANCE)
                        * BLOCKED_A_FAR
                        / 2;
    }

    private static double imbalance(double squared) {
        return (squared - BALANCE * BALANCE) / (squared + BALANCE * BALANCE);
    }

    /** Takes two successive residuals of one link. */
    void observePair(double earlier, double later, double weight) {
        products += weight * earlier * later;
        pairs = Numbers.least(pairs + weight, FIRST_PAIRS);
        squares += weight * (earlier * earlier + later * later) / 2;
    }

    /**
     * Decides whether a node is coarser than its fleet. Both its white noise and its residuals must say so: the first
     * alone may be its motion, and the second alone a wrong place.
     */
    void judgeCoarseness(NodeModel model, double white, Observations seenByNode) {
        if (fixed || white < COARSE * sigma || white > BROKEN * sigma) {
            model.coarseness = model.residualNoise = 0;
            return;
        }
        double noise = Math.max(model.residualNoise, sigma);
        double step = 0;
        for (int k = 0; k < seenByNode.size(); k++) {
            Observation range = seenByNode.get(k);
            double variance = range.innovationVariance - range.sigma * range.sigma + noise * noise;
            step += noise * noise / variance * imbalance(range.innovation * range.innovation / variance);
        }
        double memory = Numbers.least(model.whiteSamples, NODE_MEMORY) / 2 + seenByNode.size();
        model.residualNoise = (float) Numbers.least(Numbers.rescale(noise, GAIN * step / memory), COARSE * white);
        model.coarseness = model.residualNoise > COARSE * sigma ? model.residualNoise : 0;
    }

    /** Ends a window that came {@code seconds} after the one before. */
    void endWindow(double seconds) {
        double brief = seen > 0 ? Numbers.aging(seconds) : 0;
        count = Math.max(count * (1 - brief / MEMORY_SECONDS), Numbers.least(count, LEAST_MEMORY)) + seen;
        if (seen > 0) {
            blocked += (tooLong - seen * blocked) / (count + SETTLED_COUNT);
        }
        if (!fixed && seen > 0) {
            sigma = Math.max(Numbers.rescaleTwice(sigma, GAIN * imbalance / count), LEAST_SIGMA);
            trend += (balance - seen * trend) / (seen + TREND_MEMORY);
            power = Math.max(power + (soundSquares - seen * power) / (seen + LEAST_MEMORY), 1e-4);
            count = isSteady() ? count : Numbers.least(count, Math.max(GUESS_COUNT, seen));
        }
        seen = balance = imbalance = soundSquares = tooLong = 0;
        persistence = squares > 0 ? Numbers.clamp(products / squares, 0, 1) : persistence;
        products *= 1 - brief / PERSISTENCE_MEMORY;
        squares *= 1 - brief / PERSISTENCE_MEMORY;
    }

    void resume(Format1.Fleet old) {
        sigma = fixed ? sigma : old.sigma();
        persistence = old.persistence();
        trend = sigma > 0 ? 0 : -1;
    }

    void transfer(Fields fields) {
        double stored = fields.of(sigma);
        sigma = fixed ? sigma : stored;
        count = fields.of(count);
        trend = fields.of(trend);
        power = fields.of(power);
        blocked = fields.of(blocked);
        pairs = fields.of(pairs);
        products = fields.of(products);
        squares = fields.of(squares);
        persistence = fields.of(persistence);
    }
}
