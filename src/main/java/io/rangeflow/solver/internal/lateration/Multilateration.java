package io.rangeflow.solver.internal.lateration;

import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Every place that one node's ranges fit. The robust cost has many minima, so this descends from several starts: those
 * that the caller gives, the places where a few ranges cross, and the mirror image of the best. One instance serves any
 * number of nodes in turn, and allocates little once it has grown.
 */
public final class Multilateration {
    private static final int MOST_STEPS = 12;

    /** A descent ends on a step shorter than this many standard deviations. */
    private static final double TOLERANCE_SIGMAS = 0.05;

    /** Added to the diagonal of the information, relative to its trace, so that it can be inverted. */
    private static final double RIDGE = 1e-6;

    /** A product of likelihood ratios is turned into a cost before it can underflow. */
    private static final double SMALLEST_PRODUCT = 1e-200;

    /** Where a search among time differences starts, in multiples of the way from the anchors' middle to one of them. */
    private static final double[] OUTWARD = {0.7, 2};

    /** A place, and how well it explains the ranges. */
    public static final class Hypothesis {
        public final Vector3 place = new Vector3();

        /** The negative log-likelihood, with the prior on height; and the same with each centre's doubt allowed. */
        public double cost;

        public double lenientCost;

        /** How many ranges fit. */
        public int fitting;
    }

    /** The ranges, and then the time differences. */
    private final List<Sphere> spheres = new ArrayList<>();

    private final List<Sphere> spare = new ArrayList<>();
    private final List<Hypothesis> minima = new ArrayList<>();
    private final Crossing crossing = new Crossing();
    private final Mirror mirror = new Mirror();
    private final Random random = new Random(0);
    private final Vector3 seed = new Vector3();
    private final Vector3 step = new Vector3();
    private final Matrix3 information = new Matrix3();
    private final Region region;

    private HeightPrior height = HeightPrior.given(0);
    private RangeLikelihood likelihood = new RangeLikelihood(RangeLikelihood.USUALLY_BLOCKED, 1);
    private int count;
    private int ranges;
    private int found;

    /** The least standard deviation of a range, in metres. */
    private double sigma;

    public Multilateration(Region region) {
        this.region = region;
    }

    /** Forgets the ranges, ready for the next node. */
    public void clear(HeightPrior prior) {
        height = prior;
        count = ranges = 0;
        spheres.clear();
    }

    /** A sphere to fill in. */
    public Sphere add() {
        if (ranges == spare.size()) {
            spare.add(new Sphere());
        }
        spheres.add(ranges, spare.get(ranges));
        count++;
        return spheres.get(ranges++);
    }

    /** A time difference to fill in. */
    public Hyperboloid addDifference() {
        Hyperboloid added = new Hyperboloid();
        spheres.add(added);
        count++;
        return added;
    }

    /** Ends the adding, and forgets the minima. There must be a sphere. */
    public void ready(double blockedShare) {
        double sum = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int k = 0; k < count; k++) {
            sum += spheres.get(k).length();
            least = Math.min(least, spheres.get(k).variance);
        }
        sigma = Math.sqrt(least);
        likelihood = new RangeLikelihood(blockedShare, sum / count + sigma);
        found = 0;
    }

    public int sphereCount() {
        return count;
    }

    public Sphere sphere(int index) {
        return spheres.get(index);
    }

    public HeightPrior height() {
        return height;
    }

    /** The mean range in metres. */
    public double scale() {
        return likelihood.scale();
    }

    public double sigma() {
        return sigma;
    }

    /** The distinct minima so far, in the order in which they were found. */
    public List<Hypothesis> minima() {
        return minima.subList(0, found);
    }

    public Hypothesis best() {
        Hypothesis best = minima.get(0);
        for (int k = 1; k < found; k++) {
            best = minima.get(k).cost < best.cost ? minima.get(k) : best;
        }
        return best;
    }

    /**
     * Adds the minimum downhill from a start, unless it is known.
     *
     * @param blur metres added to the noise at first and halved at each step, so that a rough start feels every range
     */
    public void descendFrom(Vector3 start, double blur) {
        if (found == minima.size()) {
            minima.add(new Hypothesis());
        }
        Hypothesis next = minima.get(found);
        next.place.set(start);
        region.clamp(next.place, height);
        for (int taken = 0; taken < MOST_STEPS; taken++, blur /= 2) {
            if (blur <= sigma && isKnown(next.place)) {
                return;
            }
            if (step(next.place, blur) < TOLERANCE_SIGMAS * sigma && blur <= sigma) {
                break;
            }
        }
        if (!isKnown(next.place)) {
            appraise(next);
            found++;
        }
    }

    private boolean isKnown(Vector3 place) {
        for (int k = 0; k < found; k++) {
            if (minima.get(k).place.distanceTo(place) < 2 * sigma) {
                return true;
            }
        }
        return false;
    }

    /** After a first descent, adds the minima beside so many crossings, drawn by the seed, and beside the mirror image. */
    public void explore(int crossings, long drawnBy) {
        random.setSeed(drawnBy);
        int pairs = ranges * (ranges - 1) / 2;
        int pair = pairs > crossings ? random.nextInt(pairs) : 0;
        for (int tried = 0; tried < Math.min(crossings, pairs); tried++, pair = (pair + 1) % pairs) {
            // Neighbours in a ring first, then those two apart, and so on: each range is in as many pairs as any other.
            int a = pair % ranges;
            int b = (a + 1 + pair / ranges) % ranges;
            if (cross(a, b, tried)) {
                for (int side = -1; side <= 1; side += 2) {
                    crossing.place(side, seed);
                    descendFrom(seed, 0);
                }
            }
        }
        if (count > ranges) {
            surroundAnchors(crossings);
        }
        Hypothesis best = best();
        mirrorOf(best, false).fit(height.isFree());
        seed.set(best.place);
        mirror.reflect(seed);
        descendFrom(seed, 0);
    }

    /** Hyperbolas cross among their anchors, and a second time behind one of them, so it descends from such places. */
    private void surroundAnchors(int most) {
        int anchors = count - ranges;
        Vector3 middle = new Vector3();
        for (Sphere sphere : spheres.subList(ranges, count)) {
            middle.set(middle.x + sphere.x / anchors, middle.y + sphere.y / anchors, height.expected());
        }
        descendFrom(middle, scale() / 2);
        int first = random.nextInt(anchors);
        for (int k = 0; k < Math.min(anchors, most); k++) {
            Sphere sphere = spheres.get(ranges + (first + k) % anchors);
            for (double out : OUTWARD) {
                seed.set(middle.x + out * (sphere.x - middle.x), middle.y + out * (sphere.y - middle.y), middle.z);
                descendFrom(seed, scale() / 4);
            }
        }
    }

    private boolean cross(int a, int b, int tried) {
        if (height.isFree() && ranges > 2 && tried % 2 == 0) {
            int c = random.nextInt(ranges);
            while (c == a || c == b) {
                c = (c + 1) % ranges;
            }
            if (crossing.ofThree(spheres.get(a), spheres.get(b), spheres.get(c))) {
                return true;
            }
        }
        return crossing.ofTwo(spheres.get(a), spheres.get(b), minima.get(0).place.z);
    }

    /** The centres whose ranges fit a place, ready to be fitted. */
    public Mirror mirrorOf(Hypothesis at, boolean undoubtedOnly) {
        mirror.clear();
        for (int k = 0; k < count; k++) {
            Sphere sphere = spheres.get(k);
            if ((sphere.doubt == 0 || !undoubtedOnly) && RangeLikelihood.fits(sphere.aim(at.place), sphere.variance)) {
                mirror.add(sphere.x, sphere.y, sphere.z);
            }
        }
        return mirror;
    }

    /** Fills in the costs of a hypothesis at its place. */
    public void appraise(Hypothesis at) {
        double strict = 1;
        double lenient = 1;
        at.cost = at.lenientCost = height.cost(at.place.z);
        at.fitting = 0;
        for (int k = 0; k < count; k++) {
            Sphere sphere = spheres.get(k);
            double residual = sphere.excess(sphere.aim(at.place));
            double ratio = likelihood.ratio(residual, Math.sqrt(sphere.variance));
            strict *= ratio;
            lenient *=
                    sphere.doubt == 0 ? ratio : likelihood.ratio(residual, Math.sqrt(sphere.variance + sphere.doubt));
            at.fitting += RangeLikelihood.fits(residual, sphere.variance) ? 1 : 0;
            if (k == count - 1 || Math.min(strict, lenient) < SMALLEST_PRODUCT) {
                at.cost -= StrictMath.log(strict);
                at.lenientCost -= StrictMath.log(lenient);
                strict = lenient = 1;
            }
        }
    }

    /** The covariance that the ranges alone give a place. Where they say nothing it is as wide as they are long. */
    public Matrix3 covarianceAt(Vector3 place) {
        linearize(place, 0);
        invertInformation();
        information.symmetrize();
        return information;
    }

    /** Takes one reweighted Gauss-Newton step, and returns its length. */
    private double step(Vector3 place, double blur) {
        linearize(place, blur);
        invertInformation();
        step.setProduct(information, step);
        double length = step.length();
        place.add(length > scale() / 2 ? scale() / 2 / length : 1, step);
        region.clamp(place, height);
        return length;
    }

    private void linearize(Vector3 place, double blur) {
        double held = height.precision(place.z);
        information.setDiagonal(0, 0, held);
        step.set(0, 0, held * (height.expected() - place.z));
        for (int k = 0; k < count; k++) {
            Sphere sphere = spheres.get(k);
            double residual = sphere.aim(place);
            double variance = sphere.variance + blur * blur;
            double precision = RangeLoss.weight(sphere.excess(residual), variance, likelihood.blocked()) / variance;
            // A range that reads short curves the cost across its line too. Without that, a node near the line or the
            // plane of its peers is thrown from one side to the other.
            double across = sphere.excess(residual) < 0 ? -precision * residual / sphere.distance : 0;
            information.addOuter(precision - across, sphere.ux, sphere.uy, sphere.uz);
            information.addDiagonal(across, across, across);
            sphere.addTo(step, precision * residual);
        }
    }

    private void invertInformation() {
        double damping = 1 / (scale() * scale()) + RIDGE * information.trace();
        information.addDiagonal(damping, damping, damping);
        if (!height.isFree()) {
            information.isolateZ(1);
        }
        information.setInverse(information);
        if (!height.isFree()) {
            information.isolateZ(0);
        }
    }
}
