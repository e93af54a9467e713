package io.rangeflow.smoothing.internal;

import io.rangeflow.solver.internal.sparse.BlockTridiagonal;
import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.tracking.internal.state.Numbers;
import io.rangeflow.tracking.internal.state.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Descends the cost of all of a stretch's trajectories by block coordinates. Each node in turn takes a reweighted
 * Gauss-Newton step on its whole chain of knots, with its peers held; between sweeps, noise, motion and bias are learnt.
 */
final class TrajectorySolver {
    private static final int MOST_SWEEPS = 12;

    /**
     * The descent ends sooner once a sweep has moved the knots by under this share of their variance, and has changed that
     * variance by under that share, on average.
     */
    private static final double SETTLED_MOVE = 0.02;

    private static final double SETTLED_VARIANCE = 0.02;

    /** The loss starts this many times as wide as the noise, and narrows by that share a sweep. */
    private static final double FIRST_BLUR = 2;

    private static final double NARROWING = 0.7;

    /** Metres: how far from the passes' height a node is expected, once for each round. */
    private static final double HEIGHT_SIGMA = 0.7;

    /** Seconds. */
    private static final double SHORTEST_ROUND = 0.1;

    /** A knot is damped as if it were known to this many sigmas, which holds one that nothing else does. */
    private static final double DAMPING_SIGMAS = 100;

    private final TrackingOptions options;
    private final Space space;
    private final RangeModel model;
    private final RangeTerms ranges;
    private final BlockTridiagonal chain = new BlockTridiagonal();
    private final List<Member> members = new ArrayList<>();

    /** Summed over the knots of the sweep in hand: their squared level moves, and the changes of their variances, over those. */
    private double moves;

    private double rescaling;
    private double knots;

    private record Member(
            Trajectory node, MotionPrior motion, @Nullable OdometryTerms odometry) {}

    TrajectorySolver(TrackingOptions options, Space space, RangeModel model, List<Trajectory> nodes) {
        this.options = options;
        this.space = space;
        this.model = model;
        ranges = new RangeTerms(model);
        for (Trajectory node : nodes) {
            if (IntStream.range(0, node.located.length).anyMatch(k -> node.located[k])) {
                members.add(new Member(
                        node,
                        new MotionPrior(node, options),
                        node.size > 2 * node.axes ? new OdometryTerms(node) : null));
            }
        }
    }

    void solve() {
        double blur = FIRST_BLUR;
        boolean last = false;
        for (int sweep = 1; !last; sweep++) {
            moves = rescaling = knots = 0;

            NoiseTally noise = new NoiseTally();
            OffsetTally bias = new OffsetTally(model);
            for (Member member : members) {
                if (step(member, blur)) {
                    bias.add(member.node, ranges);
                    chain.invert();
                    measureStep(member.node);

                    member.motion.learn(chain);
                    noise.add(member.node, model, ranges, chain);
                    noteCovariances(member);
                }
            }
            noise.teach(model, options.sigma().isPresent());
            last = sweep == MOST_SWEEPS
                    || (blur == 1 && moves < SETTLED_MOVE * knots && Math.abs(rescaling) < SETTLED_VARIANCE * knots);

            if (!last && options.rangeOffset().isEmpty()) {
                bias.teach();
            }
            blur = Math.max(blur * NARROWING, 1);
        }
    }

    /** Returns false, and leaves the node as it is, if absurd ranges have spoilt the numbers. */
    private boolean step(Member member, double blur) {
        Trajectory node = member.node;
        chain.clear(node.knots.size(), node.size);
        member.motion.addTo(chain);
        if (member.odometry != null) {
            member.odometry.addTo(chain);
        }
        ranges.addTo(chain, node, blur);
        double damping = 1 / (DAMPING_SIGMAS * DAMPING_SIGMAS * node.sigma * node.sigma);
        for (int k = 0; k < node.knots.size(); k++) {
            double rounds = k == 0 ? 1 : Math.min(node.secondsTo(k) / Math.max(node.interval, SHORTEST_ROUND), 1);
            chain.addPrior(k, 0, 0, rounds * damping);
            chain.addPrior(k, 1, 0, rounds * damping);
            if (node.axes == 3) {
                chain.addPrior(k, 2, node.passHeights[k] - node.position(k, 2), rounds / (HEIGHT_SIGMA * HEIGHT_SIGMA));
            }
        }
        if (!chain.factor()) {
            return false;
        }
        double[] step = chain.rightSide;
        chain.solve(step);
        if (!Double.isFinite(Arrays.stream(step, 0, node.values.length).sum())) {
            return false;
        }
        for (int k = 0; k < node.values.length; k++) {
            node.values[k] += step[k];
        }
        for (int at = 0; at < node.values.length; at += node.size) {
            node.values[at] = Numbers.clamp(node.values[at], space.region.min.x, space.region.max.x);
            node.values[at + 1] = Numbers.clamp(node.values[at + 1], space.region.min.y, space.region.max.y);
            if (node.axes == 3) {
                node.values[at + 2] = Numbers.clamp(node.values[at + 2], space.region.min.z, space.region.max.z);
            }
        }
        for (int k = 0; k < node.sightings.size(); k++) {
            Sighting sighting = node.sightings.get(k);
            int at = sighting.knot * node.size;
            double moved = ranges.ux[k] * (step[at] + sighting.ahead * step[at + node.axes])
                    + ranges.uy[k] * (step[at + 1] + sighting.ahead * step[at + node.axes + 1]);
            sighting.residual -= (float) (moved + (node.axes == 3 ? ranges.uz[k] * step[at + 2] : 0));
        }
        return true;
    }

    private void measureStep(Trajectory node) {
        double[] step = chain.rightSide;
        for (int k = 0, at = 0; k < node.knots.size(); k++, at += node.size) {
            double variance = chain.covariance(k, 0, 0) + chain.covariance(k, 1, 1);
            double before = node.varianceAlong(k, 1, 0, 0) + node.varianceAlong(k, 0, 1, 0);
            moves += (step[at] * step[at] + step[at + 1] * step[at + 1]) / variance;
            rescaling += 2 * (variance - before) / (variance + before);
        }
        knots += node.knots.size();
    }

    private void noteCovariances(Member member) {
        member.node.noteCovariances(chain);
        if (member.odometry != null) {
            member.odometry.noteHeadings(chain);
        }
    }
}
