package io.rangeflow.tracking.internal.integrity;

import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.tracking.internal.calibration.Calibration;
import io.rangeflow.tracking.internal.state.Alternatives;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Numbers;
import io.rangeflow.tracking.internal.state.Track;

/**
 * Turns a filter's covariance into the error that a user should expect. The filter takes every range's error to be new.
 * Three kinds are not, and never average out: the lasting error of each link, the error of the calibration, and the
 * error that a group's nodes share.
 */
final class ErrorBudget {
    /**
     * The share of its own covariance that the filter's errors fill, for ranges to other nodes and to anchors. It is
     * cautious about peers, but lags in a long turn.
     */
    private static final double AMONG_NODES = 0.93;

    private static final double AMONG_ANCHORS = 1.2;

    /**
     * The lasting variance of a link over what shows of it in the residuals, the fleet's and the node's own. Positions
     * absorb most of it, and links that share a cause err together. These are empirical figures, from the real logs in
     * {@code docs/accuracy.md}.
     */
    private static final double UNSEEN_BY_FLEET = 4;

    private static final double UNSEEN_BY_NODE = 4;

    /** With odometry, the filter is warier of each further peer than it need be, by this share. */
    private static final double SHARED = 0.15;

    /** What is added to the factor on its covariance for each unit of the links' lasting variance over their noise. */
    private static final double UNSEEN_BY_RECKONING = 1;

    /** The share of its peers' squared offsets that such a track has as variance. */
    private static final double OFFSETS_RECKONED = 0.25;

    /** Time differences that come oftener than every so many seconds have had up to all but that share of this allowed for. */
    private static final double FAST_ARRIVALS = 0.1;

    private static final double LEFT_OF_FAST = 0.3;

    /** The share of the variance of white noise that is left in a link's running mean, with some to spare. */
    private static final double WHITE_OF_LASTING = 0.4;

    /** In a direction that the links do not see, the lasting error is at most the filter's variance over this. */
    private static final double LEAST_GAIN = 0.05;

    /** Metres. Once this share of the noise lasts, the radio is a real one, and its links err by at least so much. */
    private static final double LEAST_LASTING = 0.17;

    private static final double PLAINLY_LASTING = 0.3;

    /** A range to another node also brings the lasting errors of that node's own links, this many times its own. */
    private static final double THROUGH_PEERS = 3;

    /** What positions absorb of the peers' offsets is never learnt, and is about this share of what has been. */
    private static final double UNLEARNT_SHARE = 1.3;

    /** At rest nothing renews a link's multipath, so this many times the noise's variance stays for good. */
    private static final double FROZEN = 2;

    /** The share that counts of the calibration's covariance, since the lasting errors cover much the same. */
    private static final double BIAS_SHARE = 0.5;

    private final Calibration calibration;
    private final Matrix3 part = new Matrix3();

    ErrorBudget(Calibration calibration) {
        this.calibration = calibration;
    }

    void widen(Node node, Matrix3 covariance) {
        Track track = node.track;
        double variance = calibration.sigma(node) * calibration.sigma(node);
        // Finer ranges than assumed shrink the error only where ranges set it, not where motion or geometry does.
        double loose = (covariance.xx + covariance.yy) / (8 * variance);
        double byAnchors = (double) node.links.anchors() / node.links.size();
        covariance.scale((AMONG_NODES + (AMONG_ANCHORS - AMONG_NODES) * byAnchors)
                * (calibration.realShare() + loose * loose)
                / (1 + loose * loose));
        double share = calibration.lastingShare();
        double lasting = calibration.realShare()
                        * (1 + THROUGH_PEERS * (1 - byAnchors))
                        * Math.max(
                                UNSEEN_BY_FLEET * share * variance,
                                LEAST_LASTING * LEAST_LASTING * Numbers.least(share / PLAINLY_LASTING, 1))
                + UNSEEN_BY_NODE * Math.max(node.fit.lasting * node.fit.lasting - WHITE_OF_LASTING * variance, 0)
                + UNLEARNT_SHARE * node.fit.peerOffsets
                + (track.still ? FROZEN * calibration.realShare() * variance : 0);
        if (node.links.arrivals() > 0) {
            lasting *= Numbers.clamp(node.links.interval() / FAST_ARRIVALS, LEFT_OF_FAST, 1);
        }
        if (node.isReckoned()) {
            // Such a track averages over many places, and its filter has allowed for lasting errors, if not for enough.
            covariance.scale(1 / (1 + SHARED * (node.links.sharers() - 1))
                    + UNSEEN_BY_RECKONING * calibration.lastingVariance(node) / variance);
            covariance.addDiagonal(OFFSETS_RECKONED * node.fit.peerOffsets, OFFSETS_RECKONED * node.fit.peerOffsets, 0);
        } else if (lasting > 0) {
            // One round of ranges has the information G, so lasting errors leave G^-1 however many rounds are averaged.
            // This is (G + LEAST_GAIN P^-1)^-1, in a form that needs no inverse of P.
            double gain = variance * (track.geometry.trace() > 0 ? LEAST_GAIN : 1);
            part.setProduct(track.geometry, track.pp);
            part.addDiagonal(gain, gain, gain);
            part.setInverse(part);
            part.setProduct(track.pp, part);
            if (part.isCovariance()) {
                covariance.blend(1, lasting, part);
            }
        }
        calibration.biasCovariance(track, part);
        covariance.blend(1, BIAS_SHARE, part);
        Alternatives others = node.alternatives;
        if (others.grouped) {
            part.setSymmetric(others.sharedXx, others.sharedXy, 0, others.sharedYy, 0, 0);
            covariance.blend(1, 1, part);
        }
        covariance.symmetrize();
    }
}
