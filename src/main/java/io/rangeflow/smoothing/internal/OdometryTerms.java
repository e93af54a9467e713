package io.rangeflow.smoothing.internal;

import io.rangeflow.model.Fault;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Position;
import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.sparse.BlockTridiagonal;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The terms that a node's odometry adds, as in the tracker: each knot has the cosine and sine of its heading, times the
 * scale of the odometry; a drift; and a scale of turns. A Cauchy loss, and the tracker's word on slips, leave out the rest.
 */
final class OdometryTerms {
    static final int VALUES = 4;

    /** Variances: that a metre adds to the place, and that a second of moving and a radian add to the heading. */
    private static final double PLACE_A_METRE = 0.001;

    private static final double HEADING_A_SECOND = 0.0003;
    private static final double HEADING_A_RADIAN = 0.001;

    /** The variance that a second adds to either while the node reports no motion. */
    private static final double CREEP = 1e-6;

    /** Standard deviations: of the drift, of the scale of turns and of that of distances; and the seconds that they last. */
    private static final double DRIFT_SIGMA = 0.005;

    private static final double TURN_SCALE_SIGMA = 0.05;
    private static final double SCALE_SIGMA = 0.1;
    private static final double ERROR_TIME = 1000;

    /** The scale is told to be near 1 about once in so many seconds. */
    private static final double SCALE_TIME = 3;

    /** The width of the Cauchy loss in standard deviations. */
    private static final double KNEE = 3;

    /** Seconds before and after a named slip in which the odometry is left out too. */
    private static final double SLIP_MARGIN = 2;

    /** A step that took over so many usual intervals, and that many seconds, follows rows that may have been lost. */
    private static final double OVERDUE_INTERVALS = 2.5;

    private static final double OVERDUE_SECONDS = 1;

    /** What the odometry reports from the knot before, in the frame of that knot: null if that is unknown. */
    private static final class Move {
        double x;
        double y;
        double turn;
        double metres;
        double radians;
        double seconds;
    }

    private final Trajectory node;
    private final int first;
    private final @Nullable Move[] moves;

    OdometryTerms(Trajectory node) {
        this.node = node;
        first = 2 * node.axes;
        moves = new Move[node.knots.size()];
        compose();
        dropSlips();
        for (int k = 0; k < moves.length; k++) {
            for (Pass pass : Pass.BOTH) {
                Fix fix = node.knot(k).fix(pass);
                if (fix != null && fix.heading() != null) {
                    node.values[k * node.size + first] = StrictMath.cos(fix.heading());
                    node.values[k * node.size + first + 1] = StrictMath.sin(fix.heading());
                }
            }
        }
    }

    /** Shares each step among the intervals between knots that it overlaps. */
    private void compose() {
        List<Odometry> steps = node.steps;
        double usual = Median.of(IntStream.range(1, steps.size())
                .mapToDouble(k ->
                        Times.seconds(steps.get(k).time() - steps.get(k - 1).time()))
                .toArray());
        Arrays.setAll(moves, k -> new Move());
        for (int k = 1, at = 1; at < steps.size(); at++) {
            Odometry step = steps.get(at);
            long from = Math.min(steps.get(at - 1).time(), step.time() - 1);
            boolean overdue = Times.seconds(step.time() - from) > Math.max(OVERDUE_SECONDS, OVERDUE_INTERVALS * usual)
                    && step.distance() != 0;
            for (; k < moves.length && node.knot(k).time <= from; k++) {}
            for (int to = k; !overdue && to < moves.length && node.knot(to - 1).time < step.time(); to++) {
                long overlap = Math.min(step.time(), node.knot(to).time) - Math.max(from, node.knot(to - 1).time);
                add(
                        Objects.requireNonNull(moves[to]),
                        step,
                        (double) overlap / (double) (step.time() - from),
                        Times.seconds(overlap));
            }
        }
        for (int k = 0; k < moves.length; k++) {
            boolean covered =
                    k > 0 && Objects.requireNonNull(moves[k]).seconds > 0.99 * node.secondsTo(k) && !node.jumped[k];
            moves[k] = covered ? moves[k] : null;
        }
    }

    private static void add(Move move, Odometry step, double share, double seconds) {
        double midway = move.turn + share * step.turn() / 2;
        move.x += share * step.distance() * StrictMath.cos(midway);
        move.y += share * step.distance() * StrictMath.sin(midway);
        move.turn += share * step.turn();
        move.metres += share * Math.abs(step.distance());
        move.radians += share * Math.abs(step.turn());
        move.seconds += seconds;
    }

    private void dropSlips() {
        long margin = Times.micros(SLIP_MARGIN);
        for (int k = 0, dropped = 0; k < moves.length; k++) {
            Position live = node.knot(k).live;
            if (live != null && live.faults().stream().anyMatch(fault -> fault.kind() == Fault.Kind.SLIP)) {
                for (; dropped <= k; dropped++) {
                    moves[dropped] = node.knot(k).time - node.knot(dropped).time <= margin ? null : moves[dropped];
                }
            }
        }
    }

    void addTo(BlockTridiagonal chain) {
        double[] values = node.values;
        chain.term(0).by(first + 2, 1).add(-values[first + 2], 1 / (DRIFT_SIGMA * DRIFT_SIGMA));
        chain.term(0).by(first + 3, 1).add(-values[first + 3], 1 / (TURN_SCALE_SIGMA * TURN_SCALE_SIGMA));
        for (int k = 0; k < moves.length; k++) {
            int at = k * node.size + first;
            Move move = moves[k];
            // Whatever else is known, the cosine and sine stay near where they are, so that the chain can be solved.
            chain.term(k).by(first, 1).add(0, 1e-3);
            chain.term(k).by(first + 1, 1).add(0, 1e-3);
            if (k > 0) {
                double seconds = node.secondsTo(k);
                persist(chain, k, 2, DRIFT_SIGMA * DRIFT_SIGMA * seconds / ERROR_TIME);
                persist(chain, k, 3, TURN_SCALE_SIGMA * TURN_SCALE_SIGMA * seconds / ERROR_TIME);
            }
            if (move != null) {
                addMove(chain, k, move);
                double length = Math.sqrt(values[at] * values[at] + values[at + 1] * values[at + 1]);
                if (length > 0.3 && move.metres > 0) {
                    chain.term(k)
                            .by(first, values[at] / length)
                            .by(first + 1, values[at + 1] / length)
                            .add(1 - length, move.seconds / (SCALE_TIME * SCALE_SIGMA * SCALE_SIGMA));
                }
            }
        }
    }

    private void persist(BlockTridiagonal chain, int knot, int value, double variance) {
        int at = knot * node.size + first + value;
        chain.term(knot - 1)
                .byNext(first + value, 1)
                .by(first + value, -1)
                .add(node.values[at - node.size] - node.values[at], 1 / variance);
    }

    private void addMove(BlockTridiagonal chain, int knot, Move move) {
        double[] values = node.values;
        int at = (knot - 1) * node.size + first;
        double c = values[at];
        double s = values[at + 1];
        double dx = move.x * c - move.y * s - node.position(knot, 0) + node.position(knot - 1, 0);
        double dy = move.y * c + move.x * s - node.position(knot, 1) + node.position(knot - 1, 1);
        double variance = PLACE_A_METRE * move.metres + CREEP * move.seconds;
        double precision = 1 / (variance + (dx * dx + dy * dy) / (KNEE * KNEE));
        chain.term(knot - 1)
                .byNext(0, 1)
                .by(0, -1)
                .by(first, -move.x)
                .by(first + 1, move.y)
                .add(dx, precision);
        chain.term(knot - 1)
                .byNext(1, 1)
                .by(1, -1)
                .by(first, -move.y)
                .by(first + 1, -move.x)
                .add(dy, precision);

        double angle = move.turn * (1 + values[at + 3]) + move.seconds * values[at + 2];
        double cos = StrictMath.cos(angle);
        double sin = StrictMath.sin(angle);
        double turnedC = cos * c - sin * s;
        double turnedS = sin * c + cos * s;
        double moving = move.metres + move.radians > 0 ? move.seconds : 0;
        precision = 1 / (HEADING_A_SECOND * moving + HEADING_A_RADIAN * move.radians + CREEP * move.seconds);
        chain.term(knot - 1)
                .byNext(first, 1)
                .by(first, -cos)
                .by(first + 1, sin)
                .by(first + 2, turnedS * move.seconds)
                .by(first + 3, turnedS * move.turn)
                .add(turnedC - values[at + node.size], precision);
        chain.term(knot - 1)
                .byNext(first + 1, 1)
                .by(first, -sin)
                .by(first + 1, -cos)
                .by(first + 2, -turnedC * move.seconds)
                .by(first + 3, -turnedC * move.turn)
                .add(turnedS - values[at + node.size + 1], precision);
    }

    /** Takes the chain once it has been inverted. */
    void noteHeadings(BlockTridiagonal chain) {
        for (int k = 0; k < moves.length; k++) {
            double c = node.values[k * node.size + first];
            double s = node.values[k * node.size + first + 1];
            double across = s * s * chain.covariance(k, first, first)
                    - 2 * s * c * chain.covariance(k, first, first + 1)
                    + c * c * chain.covariance(k, first + 1, first + 1);
            node.knot(k).headingVariance = (float) (across / ((c * c + s * s) * (c * c + s * s)));
        }
    }
}
