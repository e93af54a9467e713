package io.rangeflow.tracking.internal;

import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.tracking.internal.Landscape.Spot;
import java.util.Random;

/**
 * Looks for the places that explain a node's recent links, to start its track, to rescue it, or to find that it has a
 * rival. The robust cost has many minima, so it descends from several starts: the Huber iterate, which needs no guess;
 * the track; places where a few ranges cross; and the mirror image of the best.
 */
final class Search {
    private static final int CROSSINGS = (int) T.of("cross", 6);

    /** Costs are negative log-likelihoods. Another place must be better by this much to take a track's node away. */
    private static final double DECISIVE = T.of("decisive", 3);

    /** Another place is a rival unless it is worse by this much. */
    private static final double RULED_OUT = T.of("ruled", 4);

    /** The most that a track's own past counts against another place: when it is certain, and when it is not. */
    private static final double CERTAIN_CREDIT = T.of("credit", 6);

    private static final double UNCERTAIN_CREDIT = T.of("ucredit", 0);

    /** Two places are the same within this many standard deviations. */
    private static final double SAME_SIGMAS = 3;

    /** The cost of being the upper of two mirror images. Anchors are mounted high, and nodes pass below. */
    private static final double ABOVE = T.of("above", 4);

    private static final double SITE = T.of("site", 0.5);
    private static final double ITER = T.of("iter", 1);

    private final Landscape landscape;
    private final Motion motion;
    private final Noise noise;
    private final Calibration calibration;
    private final Scatter scatter = new Scatter();
    private final Crossing crossing = new Crossing();
    private final Random random = new Random(0);
    private final Spot[] spots = new Spot[2 * CROSSINGS + 4];
    private final Spot incumbent = new Spot();
    private final Vector3 seed = new Vector3();
    private final Vector3 apart = new Vector3();
    private final Matrix3 covariance = new Matrix3();
    private final Matrix3 precision = new Matrix3();
    private int found;

    Search(Motion motion, Noise noise, Calibration calibration) {
        this.motion = motion;
        this.noise = noise;
        this.calibration = calibration;
        landscape = new Landscape(noise, calibration);
        for (int k = 0; k < spots.length; k++) {
            spots[k] = new Spot();
        }
    }

    /** Returns how many ranges the track was started afresh from, or 0 if it was left as it was. */
    int run(Node node, Space space) {
        Track track = node.track;
        boolean tracked = track.started() && !node.doubted();
        node.searchedAt = node.heardAt;
        node.device.iterateInto(seed);
        double liveliness =
                tracked ? track.liveliness + (track.vv.xx + track.vv.yy) / 2 : Math.max(track.liveliness, 1);
        landscape.survey(node, node.doubtedSince, tracked ? track.position : seed, liveliness);
        int links = landscape.terms.size();
        if (links == 0) {
            return 0;
        }
        explore(node, space, tracked);
        Spot best = spots[0];
        for (int k = 1; k < found; k++) {
            best = handicapped(spots[k], space) < handicapped(best, space) ? spots[k] : best;
        }
        boolean restart;
        if (tracked) {
            restart = beats(best, node, space);
        } else if (track.started()) {
            // Any few ranges fit some place, so a lost node needs more of them to agree than it has coordinates.
            restart = node.device.faulty || convinces(best, node, space);
        } else {
            restart = true;
        }
        if (restart) {
            restart(node, best, space);
        }
        if (!node.doubted()) {
            assess(node, restart ? best : spots[0], space);
        }
        return restart ? best.fitting : 0;
    }

    private boolean convinces(Spot best, Node node, Space space) {
        int links = landscape.terms.size();
        boolean waited = node.heardAt - node.doubtedSince > node.links.lifetime() / 2;
        return best.fitting > space.freedom() + (waited ? 0 : 1) ? 2 * best.fitting > links : waited;
    }

    /** Fills {@link #spots}. With a track, the first is the minimum next to it. */
    private void explore(Node node, Space space, boolean tracked) {
        found = 0;
        if (tracked) {
            incumbent.place.set(node.track.position);
            landscape.appraise(incumbent);
            descendFrom(node.track.position, 0, space);
        }
        if (ITER > 0 || found == 0) descendFrom(seed, landscape.size / 4, space);
        Terms terms = landscape.terms;
        int links = terms.size();
        random.setSeed(node.heardAt);
        for (int tried = 0; links >= 2 && tried < Math.min(CROSSINGS, 2 * links - 3); tried++) {
            int a = random.nextInt(links);
            int b = (a + 1 + random.nextInt(links - 1)) % links;
            int c = random.nextInt(links);
            while (links > 2 && (c == a || c == b)) {
                c = (c + 1) % links;
            }
            if ((space.heightIsFree && links > 2 && crossing.ofThree(terms.get(a), terms.get(b), terms.get(c)))
                    || crossing.ofTwo(terms.get(a), terms.get(b), spots[0].place.z)) {
                for (int side = -1; side <= 1; side += 2) {
                    crossing.place(side, seed);
                    descendFrom(seed, 0, space);
                }
            }
        }
        Spot best = spots[0];
        for (int k = 1; k < found; k++) {
            best = spots[k].cost < best.cost ? spots[k] : best;
        }
        fitMirror(best, false, space);
        seed.set(best.place);
        scatter.reflect(seed);
        descendFrom(seed, 0, space);
    }

    private void descendFrom(Vector3 start, double blur, Space space) {
        Spot spot = spots[found++];
        spot.place.set(start);
        landscape.descend(spot.place, blur, space);
        landscape.appraise(spot);
    }

    /** Fits the mirror of the peers whose ranges fit a spot, and returns how far they stand off it. */
    private double fitMirror(Spot spot, boolean firmOnly, Space space) {
        scatter.clear();
        for (int k = 0; k < landscape.terms.size(); k++) {
            Term term = landscape.terms.get(k);
            double residual = term.aim(spot.place);
            if ((term.firm || !firmOnly) && residual * residual < SAME_SIGMAS * SAME_SIGMAS * term.variance) {
                scatter.add(term.x, term.y, term.z);
            }
        }
        return scatter.fit(space);
    }

    /** The cost, with what is expected of any node: that it is among the anchors, and not above them. */
    private double handicapped(Spot spot, Space space) {
        double away = spot.place.distanceTo(space.centre) / (space.spread + landscape.size);
        double cost = spot.cost + SITE * away * away;
        if (space.heightIsFree) {
            double above = Math.max(spot.place.z - space.top, 0);
            cost += ABOVE * above / (above + noise.sigma());
        }
        return cost;
    }

    private boolean beats(Spot best, Node node, Space space) {
        if (landscape.terms.size() < space.freedom()) {
            return false;
        }
        double credit = credit(node, best);
        double margin = node.device.certain ? DECISIVE : T_UM;
        boolean elsewhere = best != spots[0] && distinct(best, spots[0]);
        if (elsewhere) {
            boolean redundant = best.fitting > space.freedom() || !node.device.certain;
            return redundant && handicapped(best, space) + credit + margin < handicapped(spots[0], space);
        }
        return best.fitting > space.freedom() && best.cost + DECISIVE + CERTAIN_CREDIT < incumbent.cost;
    }

    private static final double T_UM = T.of("um", 2);

    /** What the track's past says against a place. */
    private double credit(Node node, Spot spot) {
        return Math.min(
                surprise(node.track.pp, spot.place, node.track.position) / 2,
                node.device.certain ? CERTAIN_CREDIT : UNCERTAIN_CREDIT);
    }

    private boolean distinct(Spot a, Spot b) {
        return a.place.distanceTo(b.place) > SAME_SIGMAS * noise.sigma();
    }

    /** The squared Mahalanobis distance between two places. */
    private double surprise(Matrix3 spread, Vector3 a, Vector3 b) {
        double floor = noise.sigma() * noise.sigma();
        precision.set(spread);
        precision.addDiagonal(floor, floor, floor);
        precision.setInverse(precision);
        apart.setDifference(a, b);
        return precision.along(apart.x, apart.y, apart.z);
    }

    private void restart(Node node, Spot spot, Space space) {
        Track track = node.track;
        if (node.device.certain || node.doubted()) {
            motion.loosen(track);
        }
        covariance.blend(0, T_RI, landscape.covarianceAt(spot.place, space));
        motion.start(track, node.heardAt, spot.place, covariance, space);
        track.offset = calibration.offset();
        track.scale = calibration.scale();
        node.geometry.setDiagonal(0, 0, 0);
        node.startedAt = node.usedAt = node.heardAt;
        node.doubtedSince = Device.NEVER;
        node.device.certain = false;
    }

    private static final double T_RI = T.of("ri", 2);

    /** Decides whether the ranges, and the track's past, rule out every place but the one that the node holds. */
    private void assess(Node node, Spot held, Space space) {
        Device device = node.device;
        Spot rival = null;
        double farthest = 0;
        node.unrivalled = held.fitting > space.freedom();
        for (int k = 0; k < found; k++) {
            Spot spot = spots[k];
            if (distinct(spot, held)) {
                double credit = credit(node, spot);
                double distance = spot.place.distanceTo(held.place);
                node.unrivalled &= spot.cost > held.cost + RULED_OUT;
                if (spot.firmCost + credit < held.firmCost + RULED_OUT && distance > farthest) {
                    rival = spot;
                    farthest = distance;
                }
            }
        }
        seed.set(rival != null ? rival.place : node.track.position);
        boolean certain = rival == null;
        if (certain && fitMirror(held, true, space) < noise.sigma()) {
            // The firm peers are flat. Only the bounds, or a past clear of the mirror, can then tell the sides apart.
            if (scatter.count() == 0) {
                certain = device.certain;
            } else {
                Vector3 normal = scatter.normal;
                double height = scatter.heightOf(node.track.position);
                double doubt = node.track.pp.along(normal.x, normal.y, normal.z);
                scatter.reflect(seed);
                apart.set(seed);
                space.clamp(seed);
                boolean walled = seed.distanceTo(apart) > Math.abs(height) / 2 && scatter.count() >= space.freedom();
                certain = walled || (device.certain && height * height > SAME_SIGMAS * SAME_SIGMAS * doubt);
            }
        }
        device.certain = certain;
        apart.setDifference(seed, node.track.position);
        apart.scale(certain ? 0 : 1);
        device.rivalX = (float) apart.x;
        device.rivalY = (float) apart.y;
        device.rivalZ = (float) apart.z;
    }
}
