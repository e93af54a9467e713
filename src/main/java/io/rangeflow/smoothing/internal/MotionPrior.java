package io.rangeflow.smoothing.internal;

import io.rangeflow.solver.internal.sparse.BlockTridiagonal;
import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.tracking.internal.state.Numbers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The terms that tie one node's knots together: white noise drives a velocity that decays, as in the tracker. The noise
 * is learnt by MacKay's rule, as the sum of the squared steps over the degrees of freedom that the ranges gave them; first
 * for the node, and then for each few seconds, so that a turn is not rounded off nor a straight made to wobble.
 */
final class MotionPrior {
    /** In m^2/s^3. */
    private static final double FIRST_NOISE = 0.3;

    private static final double FIRST_VERTICAL = 0.02;
    private static final double LEAST_NOISE = 1e-5;
    private static final double MOST_NOISE = 1e4;

    /** Per second. */
    private static final double MOST_DECAY = 2;

    /** A still node's place wanders by this share of a range's variance a second or a round. */
    private static final double STILL_CREEP = 0.001;

    /** The standard deviation of a still node's velocity, and of any other's, in metres a second. */
    private static final double STILL_SPEED = 1e-3;

    private static final double ANY_SPEED = 300;

    /** The seconds that count toward the noise at one knot, and the degrees of freedom that the node's own counts for. */
    private static final double LOCAL_SECONDS = 1;

    private static final double LOCAL_PRIOR = 2;
    private static final double NODE_PRIOR = 1;

    private final Trajectory node;
    private final boolean given;

    /** By knot: the level process noise since the one before, in m^2/s^3. */
    private final double[] noises;

    private double level;
    private double vertical = FIRST_VERTICAL;
    private double squareSpeed = 1;

    /** The steps' squares over their variances, and their degrees of freedom: the level ones by knot, the vertical in all. */
    private static final class StepTally {
        final double[] squares;
        final double[] freedoms;
        double verticalSquares;
        double verticalFreedom;

        StepTally(int knots) {
            squares = new double[knots];
            freedoms = new double[knots];
        }
    }

    MotionPrior(Trajectory node, TrackingOptions options) {
        this.node = node;
        given = options.agility().isPresent();
        level = given ? Math.pow(options.agility().getAsDouble(), 2) : FIRST_NOISE;
        noises = new double[node.knots.size()];
        Arrays.fill(noises, level);
        measureSpeed();
    }

    private void measureSpeed() {
        double sum = 0.01;
        double seconds = 0.01;
        for (int k = 1; k < node.knots.size(); k++) {
            double span = node.still[k] ? 0 : Math.min(node.secondsTo(k), 2 * node.interval);
            sum += span * (node.velocity(k, 0) * node.velocity(k, 0) + node.velocity(k, 1) * node.velocity(k, 1)) / 2;
            seconds += span;
        }
        squareSpeed = sum / seconds;
    }

    void addTo(BlockTridiagonal chain) {
        visit(chain, null);
    }

    /** Adds each term to the chain; or, given a tally, measures each step against it. */
    private void visit(BlockTridiagonal chain, @Nullable StepTally tally) {
        int axes = node.axes;
        double decay = Math.min(level / (2 * squareSpeed), MOST_DECAY);
        for (int k = 0; k < node.knots.size(); k++) {
            double seconds = k == 0 ? 0 : node.secondsTo(k);
            boolean resting = node.still[k] || (k + 1 < node.knots.size() && node.still[k + 1]);
            for (int axis = 0; axis < axes; axis++) {
                double noise = axis < 2 ? noises[k] : vertical * Math.sqrt(noises[k] / level);
                double speed = node.velocity(k, axis);
                if (tally == null) {
                    double precision = resting
                            ? 1 / (STILL_SPEED * STILL_SPEED)
                            : 1 / (ANY_SPEED * ANY_SPEED) + Math.min(decay * decay * seconds, 2 * decay) / noise;
                    chain.addPrior(k, axes + axis, -speed, precision);
                }
                if (k == 0 || node.jumped[k]) {
                    continue;
                }
                double moved = node.position(k, axis) - node.position(k - 1, axis);
                double before = node.velocity(k - 1, axis);
                chain.term(k - 1).byNext(axis, 1).by(axis, -1);
                if (node.still[k]) {
                    if (tally == null) {
                        chain.add(
                                -moved,
                                1
                                        / (STILL_CREEP
                                                * node.sigma
                                                * node.sigma
                                                * Math.min(seconds, seconds / node.interval)));
                    }
                    continue;
                }
                chain.by(axes + axis, -seconds / 2).byNext(axes + axis, -seconds / 2);
                take(
                        chain,
                        tally,
                        k,
                        axis,
                        seconds * (before + speed) / 2 - moved,
                        12 / (noise * seconds * seconds * seconds));
                chain.term(k - 1).byNext(axes + axis, 1).by(axes + axis, -1);
                take(chain, tally, k, axis, before - speed, 1 / (noise * seconds));
            }
        }
    }

    private void take(
            BlockTridiagonal chain, @Nullable StepTally tally, int knot, int axis, double residual, double precision) {
        if (tally == null) {
            chain.add(residual, precision);
        } else if (axis < 2) {
            tally.squares[knot] += precision * residual * residual * noises[knot];
            tally.freedoms[knot] += Math.max(1 - precision * chain.variance(), 0);
        } else {
            tally.verticalSquares += precision * residual * residual;
            tally.verticalFreedom += Math.max(1 - precision * chain.variance(), 0);
        }
    }

    /** Takes the chain once it has been solved and inverted. */
    void learn(BlockTridiagonal chain) {
        int count = node.knots.size();
        StepTally tally = new StepTally(count);
        visit(chain, tally);
        measureSpeed();
        vertical = Numbers.clamp(
                vertical * (tally.verticalSquares + NODE_PRIOR) / (tally.verticalFreedom + NODE_PRIOR),
                LEAST_NOISE,
                MOST_NOISE);
        if (given) {
            return;
        }
        level = Numbers.clamp(
                (Arrays.stream(tally.squares).sum() + NODE_PRIOR * level)
                        / (Arrays.stream(tally.freedoms).sum() + NODE_PRIOR),
                LEAST_NOISE,
                MOST_NOISE);
        blur(tally.squares);
        blur(tally.freedoms);
        for (int k = 0; k < count; k++) {
            noises[k] = Numbers.clamp(
                    (tally.squares[k] + LOCAL_PRIOR * level) / (tally.freedoms[k] + LOCAL_PRIOR),
                    LEAST_NOISE,
                    MOST_NOISE);
        }
    }

    /** Adds to each knot's figure those of the others, fading with the time between. */
    private void blur(double[] figures) {
        double reach = Math.max(LOCAL_SECONDS, node.interval / 2);
        double[] after = new double[figures.length];
        for (int k = figures.length - 2; k >= 0; k--) {
            after[k] = (after[k + 1] + figures[k + 1]) / (1 + node.secondsTo(k + 1) / reach);
        }
        for (int k = 1; k < figures.length; k++) {
            figures[k] += figures[k - 1] / (1 + node.secondsTo(k) / reach);
        }
        Arrays.setAll(figures, k -> figures[k] + after[k]);
    }
}
