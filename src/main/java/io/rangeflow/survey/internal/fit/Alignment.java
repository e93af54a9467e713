package io.rangeflow.survey.internal.fit;

import static io.rangeflow.survey.internal.fit.Slots.OF_AN_ANCHOR;
import static io.rangeflow.survey.internal.fit.Slots.X;
import static io.rangeflow.survey.internal.fit.Slots.Y;
import static io.rangeflow.survey.internal.fit.Slots.Z;

import io.rangeflow.solver.internal.lateration.RangeLikelihood;
import io.rangeflow.survey.internal.ranges.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Lays a site's shape on the given places, mirror allowed, and finds the anchors that stand at each other's. Ranges say
 * nothing of this, so it is the motion under which the file has the fewest and the likeliest mistakes.
 */
public final class Alignment {
    /** The shares of listed anchors that are at another's place, and anywhere else, before the ranges are heard. */
    private static final double SWAPPED = 0.02;

    private static final double MISPLACED = 0.05;

    /** Motions are tried that fit two anchors each, up to this many pairs. */
    private static final int MOST_PAIRS = 60;

    /** The errors of the right places are tried at scales this factor apart. An anchor within so many of them fits. */
    private static final double SCALE_STEP = 2;

    private static final double FITTING_SCALES = 3;

    /** Metres, and a share of the typical range: the least scale, for what bends a shape. */
    private static final double LEAST_SCALE = 0.1;

    private static final double BENDING = 0.01;

    /** A motion, the negative log-likelihood of the file under it, and the error of the places that it finds right. */
    private record Lay(UnaryOperator<double[]> motion, double cost, double scale) {}

    /** For each anchor, the one whose listed place it stands at: mostly itself. */
    public final int[] standsAt;

    /** The anchors that another way of laying the shape, just as likely, would put elsewhere. */
    public final BitSet contested = new BitSet();

    /** Two anchors that a mirror exchanges while it leaves all others be, so that a swap of their ids cannot show; or none. */
    public final BitSet twins = new BitSet();

    private final SiteFit fit;
    private final int[] listed;

    private Alignment(SiteFit fit) {
        this.fit = fit;
        listed = fit.site.listed();
        standsAt = IntStream.range(0, fit.anchors.length).toArray();
    }

    /** Moves the fit, and gives each swapped anchor the centre of the place that it stands at. */
    public static Alignment of(SiteFit fit) {
        Alignment alignment = new Alignment(fit);
        if (alignment.listed.length > 1) {
            List<Lay> lays = alignment.lays();
            Lay best = lays.get(0);
            lays.stream()
                    .filter(lay -> lay.cost < best.cost + RangeLikelihood.RULED_OUT)
                    .forEach(rival -> alignment.contest(best, rival));
            lays.forEach(other -> alignment.findTwins(best, other));
            fit.move(best.motion);
            alignment.relabel(best.scale);
        }
        return alignment;
    }

    /** The median ratio of the fitted distances between listed anchors to the listed ones. */
    public static double sizeOverListed(SiteFit fit) {
        int[] listed = fit.site.listed();
        return Quantiles.median(Arrays.stream(listed)
                .boxed()
                .flatMapToDouble(one -> Arrays.stream(listed)
                        .filter(other -> other < one)
                        .limit(MOST_PAIRS)
                        .mapToDouble(other -> distance(fit.anchors[one].values, fit.anchors[other].values)
                                / distance(fit.centres[one].values, fit.centres[other].values))));
    }

    static void layRoughly(SiteFit fit) {
        Alignment alignment = new Alignment(fit);
        fit.move(
                alignment.listed.length > 1
                        ? alignment.lays().get(0).motion
                        : alignment.fitted(alignment.listed, false));
    }

    /** The best first. */
    private List<Lay> lays() {
        List<int[]> pairs = new ArrayList<>();
        for (int one : listed) {
            Arrays.stream(listed).filter(other -> other < one).forEach(other -> pairs.add(new int[] {one, other}));
        }
        Collections.shuffle(pairs, new Random(0));
        List<Lay> lays = new ArrayList<>();
        for (boolean mirrored : new boolean[] {false, true}) {
            lays.add(refined(listed, mirrored));
            pairs.stream().limit(MOST_PAIRS).forEach(pair -> lays.add(refined(pair, mirrored)));
        }
        lays.sort(Comparator.comparingDouble(Lay::cost));
        return lays;
    }

    private Lay refined(int[] seeds, boolean mirrored) {
        Lay first = appraised(fitted(seeds, mirrored));
        int[] fitting = Arrays.stream(listed)
                .filter(anchor ->
                        across(first.motion.apply(place(anchor)), centre(anchor)) < FITTING_SCALES * first.scale)
                .toArray();
        Lay second = fitting.length > 1 ? appraised(fitted(fitting, mirrored)) : first;
        return second.cost < first.cost ? second : first;
    }

    /** The least-squares motion of one handedness, which {@link io.rangeflow.solver.internal.placement.RigidMotion} cannot be held to. */
    private UnaryOperator<double[]> fitted(int[] anchors, boolean mirrored) {
        double sign = mirrored ? -1 : 1;
        double[] from = middle(anchors, this::place);
        double[] to = middle(anchors, this::centre);
        double along = 0;
        double around = 0;
        for (int anchor : anchors) {
            double x = place(anchor)[X] - from[X];
            double y = sign * (place(anchor)[Y] - from[Y]);
            along += x * (centre(anchor)[X] - to[X]) + y * (centre(anchor)[Y] - to[Y]);
            around += x * (centre(anchor)[Y] - to[Y]) - y * (centre(anchor)[X] - to[X]);
        }
        double length = Math.hypot(along, around);
        double cosine = length > 0 ? along / length : 1;
        double sine = length > 0 ? around / length : 0;
        return point -> {
            double x = point[X] - from[X];
            double y = sign * (point[Y] - from[Y]);
            return new double[] {to[X] + cosine * x - sine * y, to[Y] + sine * x + cosine * y};
        };
    }

    private static double[] middle(int[] anchors, IntFunction<double[]> places) {
        double[] middle = new double[2];
        for (int anchor : anchors) {
            middle[X] += places.apply(anchor)[X] / anchors.length;
            middle[Y] += places.apply(anchor)[Y] / anchors.length;
        }
        return middle;
    }

    private Lay appraised(UnaryOperator<double[]> motion) {
        double[] own = new double[listed.length];
        double[] others = new double[listed.length];
        for (int k = 0; k < listed.length; k++) {
            double[] at = motion.apply(place(listed[k]));
            own[k] = across(at, centre(listed[k]));
            others[k] = Double.POSITIVE_INFINITY;
            for (int other : listed) {
                others[k] = other == listed[k] ? others[k] : Math.min(others[k], across(at, centre(other)));
            }
        }
        double wide = fit.wide();
        double least = Math.max(Math.max(LEAST_SCALE, BENDING * fit.site.typical()), fit.noise.lasting());
        Lay best = new Lay(motion, Double.POSITIVE_INFINITY, least);
        for (double scale = least; scale <= Math.max(wide, least); scale *= SCALE_STEP) {
            double cost = 0;
            for (int k = 0; k < listed.length; k++) {
                // Densities in the plane, but for 2 pi: two Gaussians, and a bivariate Cauchy.
                cost -= StrictMath.log(gaussian(own[k], scale)
                        + SWAPPED / listed.length * gaussian(others[k], scale)
                        + MISPLACED * wide / StrictMath.pow(wide * wide + own[k] * own[k], 1.5));
            }
            best = cost < best.cost ? new Lay(motion, cost, scale) : best;
        }
        return best;
    }

    private static double gaussian(double distance, double sigma) {
        return StrictMath.exp(-distance * distance / (2 * sigma * sigma)) / (sigma * sigma);
    }

    private void contest(Lay best, Lay rival) {
        for (int anchor = 0; anchor < fit.anchors.length; anchor++) {
            double apart = across(best.motion.apply(place(anchor)), rival.motion.apply(place(anchor)));
            if (apart > Math.max(FITTING_SCALES * Math.max(best.scale, rival.scale), fit.wide() / 2)) {
                contested.set(anchor);
            }
        }
    }

    private void findTwins(Lay best, Lay other) {
        double near = 2 * FITTING_SCALES * best.scale;
        int[] shifted = Arrays.stream(listed)
                .filter(anchor -> across(best.motion.apply(place(anchor)), other.motion.apply(place(anchor))) > near)
                .toArray();
        if (twins.isEmpty()
                && shifted.length == 2
                && Math.abs(centre(shifted[0])[Z] - centre(shifted[1])[Z]) < near
                && across(other.motion.apply(place(shifted[0])), best.motion.apply(place(shifted[1]))) < near) {
            Arrays.stream(shifted).forEach(twins::set);
        }
    }

    /** Ids are swapped where some anchors each stand far nearer to the next one's place than to their own, in a ring. */
    private void relabel(double scale) {
        int[] nearest = standsAt.clone();
        for (int anchor : listed) {
            double own = distance(place(anchor), centre(anchor));
            double ownAcross = across(place(anchor), centre(anchor));
            double least = Double.POSITIVE_INFINITY;
            for (int other : listed) {
                // A fitted height may be a mirror image, so a match in plan is enough.
                boolean nearer = distance(place(anchor), centre(other)) < own / 2
                        || (ownAcross > FITTING_SCALES * scale && across(place(anchor), centre(other)) < ownAcross / 2);
                if (nearer && own > FITTING_SCALES * scale && distance(place(anchor), centre(other)) < least) {
                    least = distance(place(anchor), centre(other));
                    nearest[anchor] = other;
                }
            }
        }
        double[][] before =
                Arrays.stream(fit.centres).map(centre -> centre.values.clone()).toArray(double[][]::new);
        for (int anchor : listed) {
            int at = nearest[anchor];
            for (int hops = 0; hops < listed.length && at != anchor; hops++) {
                at = nearest[at];
            }
            if (at == anchor) {
                standsAt[anchor] = nearest[anchor];
                System.arraycopy(before[nearest[anchor]], 0, centre(anchor), 0, OF_AN_ANCHOR);
            }
        }
    }

    private double[] place(int anchor) {
        return fit.anchors[anchor].values;
    }

    private double[] centre(int anchor) {
        return fit.centres[anchor].values;
    }

    /** The horizontal distance between two places. */
    public static double across(double[] one, double[] other) {
        return Math.sqrt((one[X] - other[X]) * (one[X] - other[X]) + (one[Y] - other[Y]) * (one[Y] - other[Y]));
    }

    /** The distance between two places in the slots of an anchor. */
    static double distance(double[] one, double[] other) {
        return Math.hypot(across(one, other), one[Z] - other[Z]);
    }
}
