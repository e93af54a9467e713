package io.rangeflow.smoothing.internal;

import io.rangeflow.model.Odometry;
import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Vector3;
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

    /** The standard deviation of its ranges, and the usual seconds between two of a link. */
    double sigma;

    double interval;

    /** The share of its sightings that are of anchors. */
    double byAnchors;

    Trajectory(Endpoint device) {
        this.device = device;
    }

    Knot knot(int number) {
        return knots.get(number);
    }

    /** The seconds from the knot before. */
    double secondsTo(int knot) {
        return Times.seconds(knots.get(knot).time - knots.get(knot - 1).time);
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
