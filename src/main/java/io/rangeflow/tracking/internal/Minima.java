package io.rangeflow.tracking.internal;

import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.tracking.internal.Landscape.Spot;
import java.util.Random;

/**
 * The minima of a node's {@link Landscape}. The robust cost has many, so this descends from several starts: the node's
 * present place; its Huber iterate, which needs no guess; places where a few ranges cross; and the mirror image of the
 * best.
 */
final class Minima {
    /** How many sets of ranges are crossed. With a third of them wrong, one set is sound 19 times in 20. */
    private static final int CROSSINGS = 6;

    /** The cost of lying above another minimum. Anchors are mounted high, and nodes pass below. */
    private static final double ABOVE = 4;

    /** The cost of lying as far from the anchors as the site is large. */
    private static final double AWAY = 0.5;

    /** A range fits, and two places are the same, within this many standard deviations. */
    private static final double FITTING_SIGMAS = 3;

    private final Noise noise;
    private final Crossing crossing = new Crossing();
    private final Random random = new Random(0);
    private final Vector3 seed = new Vector3();
    private final Spot[] spots = new Spot[2 * CROSSINGS + 3];
    private int found;

    /** The mirror of the peers, as last fitted. */
    final Scatter mirror = new Scatter();

    Minima(Noise noise) {
        this.noise = noise;
        for (int k = 0; k < spots.length; k++) {
            spots[k] = new Spot();
        }
    }

    int size() {
        return found;
    }

    /** The first is the minimum next to the node's present place. */
    Spot get(int index) {
        return spots[index];
    }

    /** Finds the minima and returns the best. */
    Spot explore(Landscape landscape, Node node, Vector3 present, Space space) {
        found = 0;
        descendFrom(landscape, present, 0, space);
        node.device.iterateInto(seed);
        descendFrom(landscape, seed, landscape.size / 4, space);
        int links = landscape.terms.size();
        random.setSeed(node.heardAt);
        for (int tried = 0; tried < Math.min(CROSSINGS, 2 * links - 3); tried++) {
            if (cross(landscape.terms, present.z, space)) {
                for (int side = -1; side <= 1; side += 2) {
                    crossing.place(side, seed);
                    descendFrom(landscape, seed, 0, space);
                }
            }
        }
        Spot best = best();
        fitMirror(landscape, best, false, space);
        seed.set(best.place);
        mirror.reflect(seed);
        descendFrom(landscape, seed, 0, space);
        for (int upper = 0; upper < found; upper++) {
            for (int lower = 0; lower < found; lower++) {
                if (spots[lower].place.z < spots[upper].place.z && isAboveOrBelow(spots[lower], spots[upper], space)) {
                    spots[upper].score += ABOVE;
                    break;
                }
            }
        }
        return best();
    }

    boolean areDistinct(Spot a, Spot b) {
        return a.place.distanceTo(b.place) > FITTING_SIGMAS * noise.sigma();
    }

    /** Whether two places differ mainly in height, so that choosing the wrong one does little horizontal harm. */
    boolean isAboveOrBelow(Spot a, Spot b, Space space) {
        double level = a.place.distanceTo(b.place.x, b.place.y, a.place.z);
        double rise = Math.abs(a.place.z - b.place.z);
        return space.heightIsFree && rise > FITTING_SIGMAS * noise.sigma() && level < rise / 3 + noise.sigma();
    }

    /** Fits the mirror of the peers whose ranges fit a spot, and returns how far they stand off it. */
    double fitMirror(Landscape landscape, Spot spot, boolean firmOnly, Space space) {
        mirror.clear();
        for (int k = 0; k < landscape.terms.size(); k++) {
            Term term = landscape.terms.get(k);
            double residual = term.aim(spot.place);
            if ((term.firm || !firmOnly) && residual * residual < FITTING_SIGMAS * FITTING_SIGMAS * term.variance) {
                mirror.add(term.x, term.y, term.z);
            }
        }
        return mirror.fit(space.heightIsFree);
    }

    private boolean cross(Terms terms, double height, Space space) {
        int links = terms.size();
        int a = random.nextInt(links);
        int b = (a + 1 + random.nextInt(links - 1)) % links;
        if (space.heightIsFree && links > 2) {
            int c = random.nextInt(links);
            while (c == a || c == b) {
                c = (c + 1) % links;
            }
            if (crossing.ofThree(terms.get(a), terms.get(b), terms.get(c))) {
                return true;
            }
        }
        return crossing.ofTwo(terms.get(a), terms.get(b), height);
    }

    private void descendFrom(Landscape landscape, Vector3 start, double blur, Space space) {
        Spot spot = spots[found++];
        spot.place.set(start);
        landscape.descend(spot.place, blur, space);
        landscape.appraise(spot);
        // What is expected of any node breaks ties: that it is among the anchors, and not above them.
        double away = spot.place.distanceTo(space.centre) / (space.spread + landscape.size);
        spot.score = spot.cost + AWAY * away * away;
    }

    private Spot best() {
        Spot best = spots[0];
        for (int k = 1; k < found; k++) {
            best = spots[k].score < best.score ? spots[k] : best;
        }
        return best;
    }
}
