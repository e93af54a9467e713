package io.rangeflow.smoothing.internal;

import io.rangeflow.solver.internal.lateration.RangeLikelihood;
import io.rangeflow.solver.internal.lateration.RangeLoss;
import io.rangeflow.solver.internal.sparse.BlockTridiagonal;
import io.rangeflow.tracking.internal.state.Numbers;

/** Learns from one sweep's residuals how large the noise is, how much of it lasts, and how many paths are blocked. */
final class NoiseTally {
    /** Residuals are far from so many standard deviations, which about half of the blocked paths are. */
    private static final double FAR_SIGMAS = 2;

    private static final double MOST_BLOCKED = 0.4;

    /** Seconds over which a link's residuals are compared. */
    private static final double SPAN = 5;

    /** What the loss trims off Gaussian noise, as a factor on the variance. */
    private static final double TRIMMED = 1.25;

    /** The share of an arrival's error that its epoch's clock leaves, and the least share that is taken to show of any. */
    private static final double LEFT_BY_CLOCK = 0.6;

    private static final double LEAST_SPARE = 0.05;

    /** The limits of the variance, over that which the tracker learnt. */
    private static final double LEAST_VARIANCE = 0.5;

    private static final double MOST_VARIANCE = 4;

    /** A range's leverage is worked out for one in so many, and stands for the others. */
    private static final int LEVERAGE_STRIDE = 7;

    /** The present figures count as so many residuals. */
    private static final double PRIOR = 20;

    private double count;
    private double tooLong;
    private double squares;
    private double freedom;
    private double products;
    private double pairSquares;
    private double lagged;
    private double power;

    /** Takes a node whose chain has been inverted. */
    void add(Trajectory node, RangeModel model, RangeTerms terms, BlockTridiagonal chain) {
        double[] previous = new double[node.links.size()];
        double[] trusts = new double[previous.length];
        double[] recent = new double[previous.length];
        double spare = 1;
        for (int k = 0; k < node.sightings.size(); k++) {
            Sighting sighting = node.sightings.get(k);
            if (terms.precision[k] == 0) {
                continue;
            }
            double sigma = model.sigma(node, sighting);
            double z = sighting.residual / sigma;
            if (k % LEVERAGE_STRIDE == 0) {
                spare = Math.max(
                                1
                                        - terms.precision[k]
                                                * terms.term(chain, node, k).variance(),
                                LEAST_SPARE)
                        * (sighting.epoch == 0 ? 1 : LEFT_BY_CLOCK);
            }

            // By a loss of its own: one that widened with what is learnt here would take ever more detours for noise.
            double trust = RangeLoss.weight(sighting.residual, terms.variance[k], model.blocked);
            count++;
            tooLong += sighting.residual * sighting.residual > FAR_SIGMAS * FAR_SIGMAS * terms.variance[k]
                    ? (sighting.epoch != 0 ? Math.max(Math.signum(z), 0) : Math.signum(z))
                    : 0;
            squares += trust * z * z;
            freedom += trust * spare;

            // Against the link's recent residuals, fading, a residual's product is the sum of its autocovariances.
            double fading = 1 / (1 + sighting.gap / SPAN);
            double pull = trust * z;
            recent[sighting.link.number] *= fading;
            lagged += pull * recent[sighting.link.number] * Math.min(sighting.gap, SPAN);
            power += pull * pull;
            recent[sighting.link.number] += pull;
            int link = sighting.link.number;
            products += trust * trusts[link] * z * previous[link];
            pairSquares += trust * trusts[link] * (z * z + previous[link] * previous[link]) / 2;
            previous[link] = z;
            trusts[link] = trust;
        }
    }

    void teach(RangeModel model, boolean sigmaIsGiven) {
        model.blocked = Numbers.clamp(2 * tooLong / (count + PRIOR), RangeLikelihood.USUALLY_BLOCKED, MOST_BLOCKED);
        double total = sigmaIsGiven
                ? 1
                : Numbers.clamp((TRIMMED * squares + PRIOR) / (freedom + PRIOR), LEAST_VARIANCE, MOST_VARIANCE);
        double share = Numbers.clamp(products / (pairSquares + PRIOR), 0, 0.95);
        model.lasting = total * share;
        model.white = total - model.lasting;
        model.repeatSeconds = total * 2 * Math.max(lagged, 0) / (power + PRIOR);
    }
}
