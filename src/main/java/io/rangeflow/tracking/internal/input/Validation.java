package io.rangeflow.tracking.internal.input;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Point;
import io.rangeflow.model.Range;
import io.rangeflow.model.TimeDifference;
import org.jspecify.annotations.Nullable;

/** The checks that a measurement or an anchor can fail by itself, whatever else has arrived. */
public final class Validation {
    private Validation() {}

    /** What is wrong with the measurement, or null if nothing is. */
    public static @Nullable String problem(Measurement measurement) {
        String problem = idProblem("fleet", measurement.fleet());
        problem = problem != null
                ? problem
                : idProblem(measurement instanceof AnchorFix ? "anchor" : "node", measurement.node());
        problem = problem != null ? problem : problemOfItsKind(measurement);
        if (problem == null && (measurement.time() < -Limits.TIME || measurement.time() > Limits.TIME)) {
            return "the time is not a number, or thousands of years away; give it in seconds";
        }
        return problem;
    }

    private static @Nullable String problemOfItsKind(Measurement measurement) {
        if (measurement instanceof Range range) {
            return rangeProblem(range);
        }
        if (measurement instanceof TimeDifference difference) {
            return differenceProblem(difference);
        }
        if (measurement instanceof Odometry step) {
            return odometryProblem(step);
        }
        AnchorFix fix = (AnchorFix) measurement;
        String problem = placeProblem(fix.anchor());
        return problem != null ? problem : lengthProblem("accuracy", fix.accuracy());
    }

    private static @Nullable String rangeProblem(Range range) {
        String problem = idProblem("peer", range.peer());
        problem = problem != null ? problem : lengthProblem("range", range.distance());
        problem = problem != null ? problem : lengthProblem("sigma", range.sigma());
        return problem == null && range.node().equals(range.peer()) ? "the node ranges to itself" : problem;
    }

    private static @Nullable String differenceProblem(TimeDifference measured) {
        String problem = idProblem("peer", measured.peer());
        problem = problem != null ? problem : idProblem("reference", measured.reference());
        problem = problem != null ? problem : signedLengthProblem("difference", measured.difference());
        problem = problem != null ? problem : lengthProblem("sigma", measured.sigma());
        if (problem != null) {
            return problem;
        }
        if (measured.peer().equals(measured.reference())) {
            return "the peer is its own reference";
        }
        return measured.node().equals(measured.peer()) || measured.node().equals(measured.reference())
                ? "the node is its own peer or reference"
                : null;
    }

    private static @Nullable String odometryProblem(Odometry step) {
        String problem = signedLengthProblem("distance", step.distance());
        if (problem == null && !(Math.abs(step.turn()) <= Limits.TURN)) {
            return "the turn " + step.turn() + " is not a number of radians within " + (long) Limits.TURN + " of zero";
        }
        return problem;
    }

    /** Throws {@link IllegalArgumentException} if the anchor cannot be right. */
    public static void check(Anchor anchor) {
        checkAnchorId(anchor.fleet(), anchor.id());
        String problem = placeProblem(anchor);
        if (problem != null) {
            throw new IllegalArgumentException("anchor " + anchor.id() + ": " + problem);
        }
    }

    private static @Nullable String placeProblem(Anchor anchor) {
        Point point = anchor.point();
        for (double metres : new double[] {point.x(), point.y(), point.zOrZero(), anchor.offset()}) {
            if (!(Math.abs(metres) <= Limits.COORDINATE)) {
                return metres + " is not a number of metres within " + Limits.COORDINATE + " of zero";
            }
        }
        return null;
    }

    /** Throws {@link IllegalArgumentException} if no anchor can have these ids. */
    public static void checkAnchorId(String fleet, String id) {
        String problem = idProblem("fleet", fleet);
        problem = problem != null ? problem : idProblem("anchor", id);
        if (problem != null) {
            throw new IllegalArgumentException(problem);
        }
    }

    private static @Nullable String idProblem(String field, String id) {
        if (id.isBlank()) {
            return "the " + field + " id is empty";
        }
        if (id.length() > Limits.ID_LENGTH) {
            return "the " + field + " id has " + id.length() + " characters; the limit is " + Limits.ID_LENGTH;
        }
        return null;
    }

    private static @Nullable String lengthProblem(String field, double metres) {
        return metres < 0 ? "the " + field + " " + metres + " is negative" : signedLengthProblem(field, metres);
    }

    private static @Nullable String signedLengthProblem(String field, double metres) {
        if (Double.isNaN(metres)) {
            return "the " + field + " is not a number";
        }
        if (Math.abs(metres) > Limits.DISTANCE) {
            return "the " + field + " " + metres + " is over the limit of " + (long) Limits.DISTANCE + " m";
        }
        return null;
    }
}
