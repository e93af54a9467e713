package io.rangeflow.survey.internal.verdicts;

import static io.rangeflow.survey.internal.fit.Slots.OF_AN_ANCHOR;
import static io.rangeflow.survey.internal.fit.Slots.X;
import static io.rangeflow.survey.internal.fit.Slots.Y;
import static io.rangeflow.survey.internal.fit.Slots.Z;

import io.rangeflow.solver.internal.ErrorRadius;
import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.graph.LaplaceApproximation;
import io.rangeflow.solver.internal.graph.Variable;
import io.rangeflow.survey.internal.fit.Alignment;

/** The Gaussian posterior of one anchor's values under some hypothesis, and that hypothesis's log-probability. */
final class Belief {
    final double[] mean = new double[OF_AN_ANCHOR];
    final double[][] covariance = new double[OF_AN_ANCHOR][OF_AN_ANCHOR];
    double score;

    Belief(LaplaceApproximation posterior, Variable anchor, double score) {
        this.score = score;
        for (int i = 0; i < OF_AN_ANCHOR; i++) {
            mean[i] = posterior.mean(anchor, i);
            for (int j = 0; j < OF_AN_ANCHOR; j++) {
                covariance[i][j] = posterior.covariance(anchor, i, j);
            }
        }
    }

    /**
     * Changes the width of one value's prior. This is a Kalman update by a reading of the centre, whose precision is the
     * difference of the two priors' and may be negative; the score gains that reading's likelihood.
     */
    void replacePrior(int slot, double centre, double before, double after) {
        double added = 1 / (after * after) - 1 / (before * before);
        // The exact value is never less, since a posterior is no wider than its prior.
        double factor = Math.max(1 + added * covariance[slot][slot], Math.min(before * before / (after * after), 1));
        double off = mean[slot] - centre;
        double[] column = covariance[slot].clone();
        score += StrictMath.log(before / after) - (StrictMath.log(factor) + added * off * off / factor) / 2;
        for (int i = 0; i < OF_AN_ANCHOR; i++) {
            mean[i] -= column[i] * added * off / factor;
            for (int j = 0; j < OF_AN_ANCHOR; j++) {
                covariance[i][j] -= column[i] * column[j] * added / factor;
            }
        }
    }

    /** The horizontal radius about a place that holds the anchor 95% of the time, with this much more error each way. */
    double radiusAbout(double[] place, double extra) {
        Matrix3 spread = new Matrix3();
        spread.setSymmetric(covariance[X][X], covariance[X][Y], 0, covariance[Y][Y], 0, 0);
        spread.addDiagonal(extra * extra, extra * extra, 0);
        return reach(Alignment.across(place, mean), ErrorRadius.horizontal(spread));
    }

    double heightRadiusAbout(double[] place, double extra) {
        return reach(Math.abs(place[Z] - mean[Z]), ErrorRadius.LINE * Math.sqrt(covariance[Z][Z] + extra * extra));
    }

    /** Far from the mean only one tail counts, and a one-sided 95% bound is 0.84 of a two-sided one. */
    private static double reach(double distance, double radius) {
        return Math.max(Math.hypot(distance, radius), distance + 0.84 * radius);
    }
}
