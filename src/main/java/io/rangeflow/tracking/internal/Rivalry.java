package io.rangeflow.tracking.internal;

import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.tracking.internal.Landscape.Spot;

/** Decides whether a node's ranges, and its track's past, rule out every place but the one that it holds. */
final class Rivalry {
    /** Costs are negative log-likelihoods. Another place is a rival unless it is worse by this much. */
    private static final double RULED_OUT = 4;

    /** A rival that is worse by more than this in search after search is ruled out by the sum. */
    private static final double CLEARLY_WORSE = 1.5;

    /** The most that the past of a certain track counts against another place. */
    private static final double MOST_CREDIT = 9;

    /** A track is clear of a mirror by this many of its standard deviations. */
    private static final double CLEAR_SIGMAS = 3;

    /** A mirror whose normal is this upright changes little but the height. */
    private static final double UPRIGHT = 0.95;

    private final Noise noise;
    private final Landscape landscape;
    private final Minima minima;
    private final Vector3 rival = new Vector3();
    private final Vector3 apart = new Vector3();
    private final Matrix3 precision = new Matrix3();

    Rivalry(Noise noise, Landscape landscape, Minima minima) {
        this.noise = noise;
        this.landscape = landscape;
        this.minima = minima;
    }

    /** What a certain track's past says against a place: half its squared Mahalanobis distance, up to a limit. */
    double credit(Node node, Spot spot) {
        if (!node.device.certain) {
            return 0;
        }
        double floor = noise.sigma() * noise.sigma();
        precision.set(node.track.pp);
        precision.addDiagonal(floor, floor, floor);
        precision.setInverse(precision);
        apart.setDifference(spot.place, node.track.position);
        return Math.min(precision.along(apart.x, apart.y, apart.z) / 2, MOST_CREDIT);
    }

    /** Compares the held place with the minima last explored. */
    void assess(Node node, Spot held, Space space) {
        double margin = Double.POSITIVE_INFINITY;
        double farthest = 0;
        node.unrivalled = held.fitting > space.freedom();
        node.mirrored = false;
        rival.set(node.track.position);
        for (int k = 0; k < minima.size(); k++) {
            Spot spot = minima.get(k);
            boolean asGood = spot.cost < held.cost + RULED_OUT;
            if (minima.isAboveOrBelow(spot, held, space)) {
                node.mirrored |= asGood && minima.mirror.heightOf(spot.place) * minima.mirror.heightOf(held.place) < 0;
            } else if (minima.areDistinct(spot, held)) {
                node.unrivalled &= !asGood;
                double worse = spot.firmCost + credit(node, spot) - held.firmCost;
                double distance = spot.place.distanceTo(held.place);
                margin = Math.min(margin, worse);
                if (worse < RULED_OUT && distance > farthest) {
                    farthest = distance;
                    rival.set(spot.place);
                }
            }
        }
        // A rival that needs one link to be blocked is plausible once, but not search after search.
        node.assurance = Numbers.clamp(node.assurance + margin - CLEARLY_WORSE, 0, 2 * RULED_OUT);
        boolean certain = margin >= RULED_OUT || (margin > CLEARLY_WORSE && node.assurance >= RULED_OUT);
        if (certain && minima.fitMirror(landscape, held, true, space) < noise.sigma()) {
            rival.set(node.track.position);
            certain = isSettledDespiteFlatPeers(node, space);
        }
        apart.setDifference(rival, node.track.position);
        // A rival that takes several nodes, or more peers than there are, is not found here. An earlier one then
        // stands.
        if (certain || apart.length() > 0) {
            node.device.setRival(certain, apart);
        }
        node.device.certain = certain;
    }

    /** With flat peers only the bounds, or a past that kept clear of their mirror, can tell its sides apart. */
    private boolean isSettledDespiteFlatPeers(Node node, Space space) {
        Scatter mirror = minima.mirror;
        if (mirror.count() < space.freedom()) {

            return node.device.certain;
        }
        Vector3 normal = mirror.normal;
        double height = mirror.heightOf(node.track.position);
        mirror.reflect(rival);
        apart.set(rival);
        space.clamp(rival);
        if (rival.distanceTo(apart) > Math.abs(height) / 2) {
            return true;
        }
        if (Math.abs(normal.z) > UPRIGHT) {
            node.mirrored = true;
            return true;
        }
        double doubt = node.track.pp.along(normal.x, normal.y, normal.z);
        return node.device.certain && height * height > CLEAR_SIGMAS * CLEAR_SIGMAS * doubt;
    }
}
