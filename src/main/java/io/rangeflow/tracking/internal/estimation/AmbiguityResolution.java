package io.rangeflow.tracking.internal.estimation;

import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.solver.internal.lateration.Mirror;
import io.rangeflow.solver.internal.lateration.Multilateration;
import io.rangeflow.solver.internal.lateration.Multilateration.Hypothesis;
import io.rangeflow.solver.internal.lateration.RangeLikelihood;
import io.rangeflow.solver.internal.lateration.Region;
import io.rangeflow.solver.internal.lateration.Sphere;
import io.rangeflow.tracking.internal.state.Alternatives;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Numbers;

/** Decides whether a node's ranges, and its track's past, rule out every place but the one that it holds. */
final class AmbiguityResolution {
    /** A rival that is worse by more than this in search after search is ruled out by the sum. */
    private static final double CLEARLY_WORSE = 2;

    /** The most that the past of a unique track counts against another place. */
    private static final double MOST_CREDIT = 9;

    /** The same for a track that odometry moves, which has many more ranges behind it. */
    private static final double MOST_RECKONED_CREDIT = 25;

    /** Two places are distinct, and a track is clear of a mirror, by this many standard deviations. */
    private static final double CLEAR_SIGMAS = 3;

    /** A mirror whose normal is this upright changes little but the height. */
    private static final double UPRIGHT = 0.95;

    /** Microseconds. A node that came to rest sooner than this after its track started was never seen to move. */
    private static final long SETTLING = 2_000_000;

    private final Multilateration lateration;
    private final Region region;
    private final Vector3 rival = new Vector3();
    private final Vector3 apart = new Vector3();
    private final Matrix3 precision = new Matrix3();

    AmbiguityResolution(Multilateration lateration, Region region) {
        this.lateration = lateration;
        this.region = region;
    }

    boolean areDistinct(Hypothesis a, Hypothesis b) {
        return a.place.distanceTo(b.place) > CLEAR_SIGMAS * lateration.sigma();
    }

    /** Whether two places differ mainly in height, so that choosing the wrong one does little horizontal harm. */
    private boolean isAboveOrBelow(Hypothesis a, Hypothesis b) {
        return a.place.distanceTo(b.place.x, b.place.y, a.place.z)
                < Math.abs(a.place.z - b.place.z) / 3 + lateration.sigma();
    }

    /** What a unique track's past says against a place: half its squared Mahalanobis distance, up to a limit. */
    double credit(Node node, Hypothesis other) {
        // A node that has been still since it was found has no past but these same links.
        if (!node.alternatives.established
                || (node.track.still && node.track.steadySince - node.track.startedAt < SETTLING)) {
            return 0;
        }
        double floor = lateration.sigma() * lateration.sigma();
        precision.set(node.track.pp);
        precision.isolateZ(1);
        precision.addDiagonal(floor, floor, floor);
        precision.setInverse(precision);
        apart.setDifference(other.place, node.track.position);
        return Math.min(
                precision.along(apart.x, apart.y, 0) / 2, node.isReckoned() ? MOST_RECKONED_CREDIT : MOST_CREDIT);
    }

    /** Compares the held place with the minima last explored. */
    void assess(Node node, Hypothesis held) {
        Alternatives others = node.alternatives;
        double margin = Double.POSITIVE_INFINITY;
        double farthest = 0;
        boolean undercut = isUndercut(held);
        others.rivalHeight = 0;
        rival.set(held.place);
        for (Hypothesis other : lateration.minima()) {
            if (areDistinct(other, held)) {
                boolean stacked = isAboveOrBelow(other, held);
                double worse = other.lenientCost
                        + (stacked || !others.unique || undercut ? 0 : credit(node, other))
                        - held.lenientCost;
                double level = other.place.distanceTo(held.place.x, held.place.y, other.place.z);
                margin = stacked ? margin : Math.min(margin, worse);
                if (worse < RangeLikelihood.RULED_OUT) {
                    others.rivalHeight = (float) Math.max(others.rivalHeight, Math.abs(other.place.z - held.place.z));
                    rival.set(level > farthest ? other.place : rival);
                    farthest = Math.max(farthest, level);
                }
            }
        }
        // A rival that needs one link to be blocked is plausible once, but not search after search.
        others.inFavour =
                (float) Numbers.clamp(others.inFavour + margin - CLEARLY_WORSE, 0, 2 * RangeLikelihood.RULED_OUT);
        boolean unique = margin >= RangeLikelihood.RULED_OUT
                || (margin > CLEARLY_WORSE && others.inFavour >= RangeLikelihood.RULED_OUT && !node.track.still);
        if (unique && margin < RangeLikelihood.RULED_OUT) {
            rival.set(held.place);
        }
        Mirror mirror = lateration.mirrorOf(held, true);
        if (unique && mirror.fit(lateration.height().isFree()) < lateration.sigma()) {
            unique = isSettledDespiteFlatPeers(node, mirror, held);
        }
        // A rival that takes several nodes, or more peers than there are, is not found here. An earlier one then
        // stands.
        if (unique || rival.distanceTo(held.place) > 0) {
            others.rivalX = (float) (rival.x - held.place.x);
            others.rivalY = (float) (rival.y - held.place.y);
        }
        others.unique = unique && !others.grouped;
        others.established |= others.unique;
    }

    /** Whether a range reads too short for a place. A past that has led there is no argument against any other. */
    boolean isUndercut(Hypothesis held) {
        for (int k = 0; k < lateration.sphereCount(); k++) {
            Sphere sphere = lateration.sphere(k);
            double residual = sphere.excess(sphere.aim(held.place));
            if (residual < 0 && !RangeLikelihood.fits(residual, sphere.variance + sphere.doubt)) {
                return true;
            }
        }
        return false;
    }

    /** With flat peers only the bounds, or a past that kept clear of their mirror, can tell its sides apart. */
    private boolean isSettledDespiteFlatPeers(Node node, Mirror mirror, Hypothesis held) {
        if (mirror.count() < (lateration.height().isFree() ? 3 : 2)) {
            return node.alternatives.unique;
        }
        Vector3 normal = mirror.normal;
        if (Math.abs(normal.z) > UPRIGHT) {
            return true;
        }
        double height = mirror.heightOf(held.place);
        apart.set(held.place);
        mirror.reflect(apart);
        rival.set(apart);
        region.clamp(rival, lateration.height());
        double doubt = node.track.pp.along(normal.x, normal.y, normal.z);
        boolean settled = rival.distanceTo(apart) > Math.abs(height) / 2
                || (node.alternatives.unique && height * height > CLEAR_SIGMAS * CLEAR_SIGMAS * doubt);
        rival.set(settled ? held.place : rival);
        return settled;
    }
}
