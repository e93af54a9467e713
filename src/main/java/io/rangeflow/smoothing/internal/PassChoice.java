package io.rangeflow.smoothing.internal;

import io.rangeflow.model.Fix;
import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Vector3;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a trajectory's descent starts. Each knot may take the place of either pass, or one on the line between the
 * nearest that a pass is sure of. The Viterbi algorithm chooses by how the ranges fit, and charges for each leap; a leap
 * that is left between two sure places is a node that was carried away.
 */
final class PassChoice {
    private static final int LINE = 2;
    private static final int CHOICES = 3;

    /** A pass is taken to be off by so many sigmas, and a range costs at most so much if long, and if short. */
    private static final double PASS_SIGMAS = 2;

    private static final double LONG_COST = 3;
    private static final double SHORT_COST = 6;

    /** Seconds. A link that is heard more often than this brings no more evidence. */
    private static final double FRESH = 0.5;

    /** What each second costs on a place that its pass is not sure of. */
    private static final double UNSURE_COST = 1;

    /** A step is unremarkable within so many metres, sigmas and metres a second beyond its speed. */
    private static final double STEP_METRES = 0.3;

    private static final double STEP_SIGMAS = 3;
    private static final double STEP_SPEED = 1;

    /** What a leap costs. */
    private static final double LEAP = 16;

    /** Seconds, beyond two intervals, within which a leap must have a sure place on each side. */
    private static final double SURE_WITHIN = 2;

    private final Trajectory node;
    private final int count;

    /** By knot and choice; null if there is none. */
    private final @Nullable Vector3[] places;

    private PassChoice(Trajectory node) {
        this.node = node;
        count = node.knots.size();
        places = new Vector3[CHOICES * count];
    }

    /** Sets the values, and which knots are located, follow a leap, or follow a rest. */
    static void start(Trajectory node, RangeModel model) {
        PassChoice choice = new PassChoice(node);
        if (choice.offer()) {
            choice.adopt(choice.choose(choice.costs(model)));
            Rests.find(node);
        }
    }

    /** Returns whether there is any place at all. */
    private boolean offer() {
        boolean anySure = false;
        for (int k = 0; k < count; k++) {
            for (int pass = 0; pass < LINE && node.knot(k).fault == null; pass++) {
                Vector3 place = new Vector3();
                places[CHOICES * k + pass] = node.knot(k).place(Pass.BOTH.get(pass), 0, place) ? place : null;
            }
            anySure |= sure(k) != null;
        }
        IntFunction<@Nullable Vector3> known =
                anySure ? this::sure : k -> places[CHOICES * k] != null ? places[CHOICES * k] : places[CHOICES * k + 1];
        int last = -1;
        for (int k = 0; k <= count; k++) {
            if (k == count ? last >= 0 : known.apply(k) != null) {
                drawLine(
                        last,
                        k,
                        Objects.requireNonNull(known.apply(last < 0 ? k : last)),
                        Objects.requireNonNull(known.apply(k == count ? last : k)));
                last = k;
            }
        }
        return last >= 0;
    }

    private @Nullable Vector3 sure(int k) {
        Knot knot = node.knot(k);
        return knot.isGood(Pass.FORWARD)
                ? places[CHOICES * k]
                : knot.isGood(Pass.BACKWARD) ? places[CHOICES * k + 1] : null;
    }

    private void drawLine(int from, int to, Vector3 start, Vector3 end) {
        for (int k = from + 1; k < to; k++) {
            double share = from < 0 || to == count
                    ? 0
                    : (double) (node.knot(k).time - node.knot(from).time)
                            / (double) (node.knot(to).time - node.knot(from).time);
            Vector3 place = new Vector3();
            place.add(1 - share, start);
            place.add(share, end);
            places[CHOICES * k + LINE] = place;
        }
    }

    /** Each sighting's residual where a pass has both of its ends, or NaN. */
    static double[] residuals(Trajectory node, Pass pass, RangeModel model) {
        return residuals(
                node, pass, model, (sighting, place) -> node.knot(sighting.knot).place(pass, sighting.ahead, place));
    }

    private static double[] residuals(
            Trajectory node, Pass pass, RangeModel model, BiPredicate<Sighting, Vector3> placed) {
        double[] residuals = new double[node.sightings.size()];
        Vector3 here = new Vector3();
        Vector3 there = new Vector3();
        for (int k = 0; k < residuals.length; k++) {
            Sighting sighting = node.sightings.get(k);
            boolean known = placed.test(sighting, here) && peerPlace(sighting, pass, there);
            // In a plane a pass gives no height, although the anchors may hang above it.
            here.z = node.axes == 2 ? node.height : here.z;
            residuals[k] = known ? model.corrected(node, sighting) - here.distanceTo(there) : Double.NaN;
        }
        for (int from = 0, to; from < residuals.length; from = to) {
            to = node.endOfEpoch(from);
            if (node.sightings.get(from).epoch != 0) {
                double[] sorted = Arrays.stream(residuals, from, to).sorted().toArray();
                double clock = (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
                for (int k = from; k < to; k++) {
                    residuals[k] -= clock;
                }
            }
        }
        return residuals;
    }

    private static boolean peerPlace(Sighting sighting, Pass preferred, Vector3 into) {
        if (sighting.anchor != null) {
            into.set(sighting.anchor.x(), sighting.anchor.y(), sighting.anchor.z());
            return true;
        }
        Trajectory peer = Objects.requireNonNull(sighting.link.peer.trajectory);
        Knot knot = peer.knot(sighting.peerKnot);
        Pass other = preferred == Pass.FORWARD ? Pass.BACKWARD : Pass.FORWARD;
        boolean placed = (!knot.isGood(preferred) && knot.isGood(other) && knot.place(other, sighting.ahead, into))
                || knot.place(preferred, sighting.ahead, into)
                || knot.place(other, sighting.ahead, into);
        into.z = peer.axes == 2 ? peer.height : into.z;
        return placed;
    }

    private double[] costs(RangeModel model) {
        double[] costs = new double[places.length];
        boolean[] agreed = agreed();
        for (int choice = 0; choice < CHOICES; choice++) {
            Pass pass = Pass.BOTH.get(choice % LINE);
            double[] residuals = choice < LINE
                    ? residuals(
                            node,
                            pass,
                            model,
                            (sighting, place) -> !agreed[sighting.knot]
                                    && node.knot(sighting.knot).place(pass, sighting.ahead, place))
                    : residuals(node, pass, model, this::onLine);
            for (int k = 0; k < residuals.length; k++) {
                Sighting sighting = node.sightings.get(k);
                double z = residuals[k] / (PASS_SIGMAS * model.sigma(node, sighting));
                if (sighting.fault == null && !Double.isNaN(z)) {
                    costs[CHOICES * sighting.knot + choice] +=
                            Math.min(sighting.gap / FRESH, 1) * Math.min(z * z / 2, z > 0 ? LONG_COST : SHORT_COST);
                }
            }
            for (int k = 0; k < count; k++) {
                boolean sure = choice < LINE && node.knot(k).isGood(Pass.BOTH.get(choice));
                double unsure = k == 0 ? 0 : UNSURE_COST * Math.min(node.secondsTo(k), 1);
                costs[CHOICES * k + choice] +=
                        places[CHOICES * k + choice] == null ? Double.POSITIVE_INFINITY : sure ? 0 : unsure;
            }
        }
        return costs;
    }

    /** By knot, whether both passes are sure of it and within the noise of each other, so that its ranges need not be asked. */
    private boolean[] agreed() {
        boolean[] agreed = new boolean[count];
        for (int k = 0; k < count; k++) {
            Vector3 forward = places[CHOICES * k];
            Vector3 backward = places[CHOICES * k + 1];
            agreed[k] = forward != null
                    && backward != null
                    && node.knot(k).isGood(Pass.FORWARD)
                    && node.knot(k).isGood(Pass.BACKWARD)
                    && forward.distanceTo(backward) < PASS_SIGMAS * node.sigma;
        }
        return agreed;
    }

    private boolean onLine(Sighting sighting, Vector3 into) {
        Vector3 place = places[CHOICES * sighting.knot + LINE];
        if (place != null) {
            into.set(place);
        }
        return place != null;
    }

    private int[] choose(double[] costs) {
        byte[] before = new byte[costs.length];
        for (int k = 1; k < count; k++) {
            double allowed = allowedStep(k);
            for (int to = CHOICES * k; to < CHOICES * (k + 1); to++) {
                double least = Double.POSITIVE_INFINITY;
                for (int from = CHOICES * (k - 1); places[to] != null && from < CHOICES * k; from++) {
                    double cost = places[from] == null ? least : costs[from] + stepCost(from, to, allowed);
                    if (cost < least) {
                        least = cost;
                        before[to] = (byte) (from % CHOICES);
                    }
                }
                costs[to] += least;
            }
        }
        int[] chosen = new int[count];
        for (int choice = 1; choice < CHOICES; choice++) {
            int last = CHOICES * (count - 1);
            chosen[count - 1] = costs[last + choice] < costs[last + chosen[count - 1]] ? choice : chosen[count - 1];
        }
        for (int k = count - 1; k > 0; k--) {
            chosen[k - 1] = before[CHOICES * k + chosen[k]];
        }
        return chosen;
    }

    private double stepCost(int from, int to, double allowed) {
        double step = Objects.requireNonNull(places[from]).distanceTo(Objects.requireNonNull(places[to])) / allowed;
        return Math.min(step * step, LEAP);
    }

    private double allowedStep(int to) {
        double speed = 0;
        for (int k = to - 1; k <= to; k++) {
            for (Pass pass : Pass.BOTH) {
                Fix fix = node.knot(k).fix(pass);
                speed = fix == null
                        ? speed
                        : Math.max(
                                speed,
                                Math.abs(fix.velocity().x())
                                        + Math.abs(fix.velocity().y()));
            }
        }
        return STEP_METRES + STEP_SIGMAS * node.sigma + (speed + STEP_SPEED) * node.secondsTo(to);
    }

    private void adopt(int[] chosen) {
        Vector3 other = new Vector3();
        for (int k = 0; k < count; k++) {
            Knot knot = node.knot(k);
            Vector3 place = Objects.requireNonNull(places[CHOICES * k + chosen[k]]);
            node.sure[k] = sure(k) != null;
            node.jumped[k] = k > 0
                    && stepCost(CHOICES * (k - 1) + chosen[k - 1], CHOICES * k + chosen[k], allowedStep(k)) == LEAP
                    && isSureNear(chosen, k - 1, -1)
                    && isSureNear(chosen, k, 1);
            other.set(place);
            Fix fix = chosen[k] == LINE ? null : knot.fix(Pass.BOTH.get(chosen[k]));
            Vector3 twin = chosen[k] == LINE ? null : places[CHOICES * k + 1 - chosen[k]];
            if (fix != null
                    && twin != null
                    && knot.isGood(Pass.BOTH.get(1 - chosen[k]))
                    && twin.distanceTo(place) < fix.accuracy() + STEP_METRES) {
                other.scale(0.5);
                other.add(0.5, twin);
            }
            int at = k * node.size;
            double sign = chosen[k] == 0 ? 1 : -1;
            node.values[at] = other.x;
            node.values[at + 1] = other.y;
            if (node.axes == 3) {
                node.values[at + 2] = other.z;
            }
            node.values[at + node.axes] =
                    fix == null ? 0 : sign * fix.velocity().x();
            node.values[at + node.axes + 1] =
                    fix == null ? 0 : sign * fix.velocity().y();
            node.passHeights[k] = other.z;
        }
        locate();
    }

    private boolean isSureNear(int[] chosen, int from, int way) {
        long within = Times.micros(SURE_WITHIN + 2 * node.interval);
        for (int k = from;
                k >= 0 && k < count && Math.abs(node.knot(k).time - node.knot(from).time) <= within;
                k += way) {
            if (chosen[k] < LINE && node.knot(k).isGood(Pass.BOTH.get(chosen[k]))) {
                return true;
            }
        }
        return false;
    }

    /** A knot has coordinates where a pass has, and in a short gap between two such. */
    private void locate() {
        for (int k = 0, last = -1; k < count; k++) {
            if (places[CHOICES * k] != null || places[CHOICES * k + 1] != null) {
                boolean bridged = last >= 0 && node.knot(k).time - node.knot(last).time <= KnotLayout.LONGEST_GAP;
                for (int between = bridged ? last + 1 : k; between <= k; between++) {
                    node.located[between] = node.knot(between).fault == null;
                }
                last = k;
            }
        }
    }
}
