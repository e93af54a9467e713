package io.rangeflow.tracking.internal;

import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;

/**
 * Turns a filter's covariance into the error that a user should expect. The filter takes every range's error to be new.
 * Two kinds are not, and never average out: the lasting error of each link, and the error of the calibration.
 */
final class ErrorBudget {
    /** The share of its own covariance that the filter's errors fill. It is cautious about peers and about turns. */
    private static final double FILTER_SHARE = 0.9;

    /**
     * The lasting variance of a link over what shows of it in the residuals. Positions absorb most of it, and links
     * that share a cause err together. This is an empirical figure, from the real logs in {@code docs/accuracy.md}.
     */
    private static final double UNSEEN = 5;

    /** In a direction that the links do not see, the lasting error is at most the filter's variance over this. */
    private static final double LEAST_GAIN = 0.01;

    private final Mooring mooring;
    private final Noise noise;
    private final Calibration calibration;
    private final Matrix3 part = new Matrix3();

    ErrorBudget(Learnt learnt) {
        mooring = learnt.mooring();
        noise = learnt.noise();
        calibration = learnt.calibration();
    }

    void widen(Node node, Matrix3 covariance) {
        Track track = node.track;
        covariance.scale(FILTER_SHARE);
        if (noise.lastingShare() > 0) {
            // One round of ranges has the information G, so lasting errors leave G^-1 however many rounds are averaged.
            // This is (G + LEAST_GAIN P^-1)^-1, in a form that needs no inverse of P.
            part.setProduct(node.geometry, track.pp);
            part.addDiagonal(LEAST_GAIN, LEAST_GAIN, LEAST_GAIN);
            part.setInverse(part);
            part.setProduct(track.pp, part);
            double rounds = Times.seconds(track.time - node.startedAt) / node.links.interval();
            if (part.isCovariance()) {
                covariance.blend(
                        1, UNSEEN * noise.lastingShare() * Numbers.least(rounds / Node.GEOMETRY_ROUNDS, 1), part);
            }
        }
        Vector3 o = track.byOffset.position;
        Vector3 s = track.byScale.position;
        part.setSymmetric(
                calibration.covarianceOf(o.x, s.x, o.x, s.x),
                calibration.covarianceOf(o.x, s.x, o.y, s.y),
                calibration.covarianceOf(o.x, s.x, o.z, s.z),
                calibration.covarianceOf(o.y, s.y, o.y, s.y),
                calibration.covarianceOf(o.y, s.y, o.z, s.z),
                calibration.covarianceOf(o.z, s.z, o.z, s.z));
        // Finer ranges than assumed shrink the error only where ranges set it, not where motion or geometry does.
        double loose = (covariance.xx + covariance.yy) / (8 * noise.sigma() * noise.sigma());
        covariance.blend((noise.realShare() + loose * loose) / (1 + loose * loose), 1, part);
        double bend = mooring.bend() * noise.sigma() * noise.sigma();
        covariance.addDiagonal(bend, bend, 0);
        covariance.symmetrize();
    }
}
