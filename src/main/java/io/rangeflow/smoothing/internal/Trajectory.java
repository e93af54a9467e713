package io.rangeflow.smoothing.internal;

import io.rangeflow.model.Odometry;
import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.solver.internal.sparse.BlockTridiagonal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One node over a stretch: its knots in order of time, what it measured, and the unknowns of each knot. */
final class Trajectory {
    final Endpoint device;
    final List<Knot> knots = new ArrayList<>();

    /** In the order of their knots, with those of an epoch side by side. */
    final List<Sighting> sightings = new ArrayList<>();

    final List<Odometry> steps = new ArrayList<>();
    final Map<Endpoint, LinkSummary> links = new LinkedHashMap<>();

    /** Its height if that is given, and otherwise NaN. */
    double height;

    /** How many coordinates are unknown, and how many values each knot has: those, their rates, and any of odometry. */
    int axes;

    int size;
    double[] values = new double[0];

    /**
     * By knot, and flat, since every sweep reads them: whether it has coordinates; whether a pass is sure of them; and whether,
     * since the knot before, the node was carried away or stood still.
     */
    boolean[] located = {};

    boolean[] sure = {};
    boolean[] jumped = {};
    boolean[] still = {};

    /** By knot: the height that the passes found, to which it is held weakly. */
    double[] passHeights = {};

    /** By knot: the seconds from the one before, and the upper triangle of its position's covariance with its peers held. */
    private double[] seconds = {};

    private float[] covariances = {};

    /** The standard deviation of its ranges, and the usual seconds between two of a link. */
    double sigma;

    double interval;

    /** The share of its sightings that are of anchors. */
    double byAnchors;

    Trajectory(Endpoint device) {
        this.device = device;
    }

    /** Makes room for the unknowns, once it has all its knots and its size. */
    void allocate() {
        int count = knots.size();
        values = new double[size * count];
        located = new boolean[count];
        sure = new boolean[count];
        jumped = new boolean[count];
        still = new boolean[count];
        passHeights = new double[count];
        covariances = new float[6 * count];
        seconds = new double[count];
        for (int k = 1; k < count; k++) {
            seconds[k] = Times.seconds(knots.get(k).time - knots.get(k - 1).time);
        }
    }

    /** Takes the covariances from its chain, once that has been inverted. */
    void noteCovariances(BlockTridiagonal chain) {
        for (int k = 0, at = 0; k < seconds.length; k++, at += 6) {
            covariances[at] = (float) chain.covariance(k, 0, 0);
            covariances[at + 1] = (float) chain.covariance(k, 0, 1);
            covariances[at + 3] = (float) chain.covariance(k, 1, 1);
            if (axes == 3) {
                covariances[at + 2] = (float) chain.covariance(k, 0, 2);
                covariances[at + 4] = (float) chain.covariance(k, 1, 2);
                covariances[at + 5] = (float) chain.covariance(k, 2, 2);
            }
        }
    }

    void covariance(int knot, Matrix3 into) {
        float[] c = covariances;
        int at = 6 * knot;
        into.setSymmetric(c[at], c[at + 1], c[at + 2], c[at + 3], c[at + 4], c[at + 5]);
    }

    /** The variance of a knot's position along a unit vector, or 0 if it has not been solved for. */
    double varianceAlong(int knot, double x, double y, double z) {
        float[] c = covariances;
        int at = 6 * knot;
        return x * (c[at] * x + 2 * (c[at + 1] * y + c[at + 2] * z))
                + y * (c[at + 3] * y + 2 * c[at + 4] * z)
                + c[at + 5] * z * z;
    }

    /** One past the last sighting of the epoch that starts at {@code first}. A range stands alone. */
    int endOfEpoch(int first) {
        int epoch = sightings.get(first).epoch;
        int end = first + 1;
        while (epoch != 0 && end < sightings.size() && sightings.get(end).epoch == epoch) {
            end++;
        }
        return end;
    }

    Knot knot(int number) {
        return knots.get(number);
    }

    /** The seconds from the knot before. */
    double secondsTo(int knot) {
        return seconds[knot];
    }

    double position(int knot, int axis) {
        return axis < axes ? values[knot * size + axis] : height;
    }

    double velocity(int knot, int axis) {
        return axis < axes ? values[knot * size + axes + axis] : 0;
    }

    /** Sets where it is so many seconds from a knot. */
    void place(int knot, double ahead, Vector3 into) {
        int at = knot * size;
        into.set(
                values[at] + ahead * values[at + axes],
                values[at + 1] + ahead * values[at + axes + 1],
                axes > 2 ? values[at + 2] + ahead * values[at + axes + 2] : height);
    }
}
