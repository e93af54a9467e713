package io.rangeflow.smoothing.internal;

import io.rangeflow.model.Covariance;
import io.rangeflow.model.Fix;
import io.rangeflow.solver.internal.ErrorRadius;
import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.tracking.internal.state.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * The error that a user should expect of a smoothed knot. The chain's own covariance is right where errors are white. Those
 * that last are no smaller in hindsight, so as far as they do, the radius stays near that which the tracker gave.
 */
final class Radius {
    /** The share of the chain's covariance that errors fill where all ranges are to other nodes, of which it is wary. */
    private static final double AMONG_NODES = 0.65;

    /** How many times its covariance is added to the chain's when all of the error lasts. */
    private static final double UNSEEN = 2.5;

    /** The share of a pass's radius that is kept: with white errors, and further with lasting ones; and at rest. */
    private static final double KEPT = 0.15;

    private static final double KEPT_LASTING = 0.8;
    private static final double KEPT_STILL = 0.85;

    /** The same two shares of the way to a pass's place, half if it is unsure, up to so many times its radius. */
    private static final double APART = 0.3;

    private static final double APART_LASTING = 1.6;
    private static final double MOST_KEPT = 2;

    /** Seconds by which a real radio's stamps may be off. From this lasting share of its error, a radio is plainly real. */
    private static final double LATE = 0.25;

    private static final double PLAINLY_LASTING = 0.5;

    final Matrix3 covariance = new Matrix3();
    final double horizontal;
    final double vertical;

    /**
     * @param pass what a pass that had the node hereabouts said, or null
     * @param doubted whether hindsight has settled nothing, so that all of that pass's radius stands
     */
    Radius(Trajectory node, int number, RangeModel model, @Nullable Fix pass, boolean doubted) {
        double lasting = model.lastingShare();
        node.covariance(number, covariance);
        covariance.scale(AMONG_NODES + (1 - AMONG_NODES) * node.byAnchors + UNSEEN * lasting);
        double least = 0;
        double leastVertical = 0;
        if (pass != null) {
            double kept = doubted ? 1 : node.still[number] ? KEPT_STILL : KEPT + KEPT_LASTING * lasting;
            kept = Numbers.clamp(
                    (APART + APART_LASTING * lasting) * apart(node, number) / pass.accuracy(), kept, MOST_KEPT);
            least = kept * pass.accuracy();
            leastVertical = Math.max(kept, doubted ? 1 : KEPT_STILL) * pass.verticalAccuracy();
            if (least > ErrorRadius.horizontal(covariance)) {
                Covariance wider = pass.covariance();
                covariance.setSymmetric(wider.xx(), wider.xy(), wider.xz(), wider.yy(), wider.yz(), wider.zz());
                covariance.scale(kept * kept);
            }
        }
        double real = Math.min(lasting / PLAINLY_LASTING, 1);
        double lateX = LATE * real * real * node.velocity(number, 0);
        double lateY = LATE * real * real * node.velocity(number, 1);
        covariance.addOuter(1 / (ErrorRadius.LINE * ErrorRadius.LINE), lateX, lateY, 0);
        horizontal =
                Math.max(ErrorRadius.horizontal(covariance), Math.sqrt(least * least + lateX * lateX + lateY * lateY));
        vertical = Math.max(ErrorRadius.vertical(covariance), leastVertical);
    }

    private static double apart(Trajectory node, int number) {
        Knot knot = node.knot(number);
        Vector3 place = new Vector3();
        double farthest = 0;
        for (Pass pass : Pass.BOTH) {
            if (knot.place(pass, 0, place)) {
                double way = place.distanceTo(node.position(number, 0), node.position(number, 1), place.z);
                farthest = Math.max(farthest, knot.isGood(pass) ? way : way / 2);
            }
        }
        return farthest;
    }
}
