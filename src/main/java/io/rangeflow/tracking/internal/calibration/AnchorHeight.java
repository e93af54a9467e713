package io.rangeflow.tracking.internal.calibration;

import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.solver.internal.graph.BiasedRangeTerm;
import io.rangeflow.solver.internal.graph.FactorGraph;
import io.rangeflow.solver.internal.graph.LevenbergMarquardt;
import io.rangeflow.solver.internal.graph.LossFunction;
import io.rangeflow.solver.internal.graph.RangeTerm;
import io.rangeflow.solver.internal.graph.Variable;
import io.rangeflow.tracking.internal.state.Device;
import io.rangeflow.tracking.internal.state.Fields;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Numbers;
import io.rangeflow.tracking.internal.state.Space;
import io.rangeflow.tracking.internal.state.Track;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Notices anchors that were given without z but hang above the nodes, and learns by how much. Now and then one node's
 * raw ranges are solved four ways: as they are, with an offset, with a scale, and with a height. A height is believed
 * only while it explains them far better than each of the others, which have as many unknowns.
 */
final class AnchorHeight {
    /** Microseconds between two trials, and how many trials are averaged. */
    private static final long INTERVAL = 200_000;

    private static final double MEMORY = 100;
    private static final double FEWEST_TRIALS = 5;

    /** A height is adopted when its squared residuals are under this share of every other model's, and kept under that. */
    private static final double ADOPTED = 0.4;

    private static final double KEPT = 0.8;

    /** Metres. Less than this changes a range by little, and an offset will do for it. */
    private static final double LEAST_HEIGHT = 1;

    /** Each range must be this fresh, in seconds, unless the node is still. */
    private static final double FRESH = 0.25;

    /** One trial counts for at most this many tolerances in each range, so that a blocked path does not decide. */
    private static final double CLIP_SIGMAS = 6;

    /** A still node may fit several models alike, so each has a Student prior: this is one more than its degrees of freedom. */
    private static final double PRIOR_WEIGHT = 4;

    private static final int STEPS = 15;

    private enum Model {
        PLAIN(1),
        OFFSET(0.3),
        SCALE(0.02),
        HEIGHT(3);

        /** The usual size of its extra unknown. */
        final double usual;

        Model(double usual) {
            this.usual = usual;
        }
    }

    private final Map<Model, double[]> squares = new EnumMap<>(Model.class);
    private long triedAt = Device.NEVER;
    private double trials;
    private double meanHeight;
    private double height;

    AnchorHeight() {
        Arrays.stream(Model.values()).forEach(model -> squares.put(model, new double[1]));
    }

    /** Metres by which the anchors hang above the nodes, or 0. */
    double height() {
        return height;
    }

    /** Returns whether it changed its mind about there being a height. */
    boolean observe(Node node, Space space, double white, double tolerance) {
        if (space.solid) {
            height = 0;
            return false;
        }
        if (node.heardAt - triedAt < INTERVAL || node.links.anchors() < 4 || !node.track.isStarted()) {
            return false;
        }
        int[] links = IntStream.range(0, node.links.size())
                .filter(k -> node.links.peer(k).anchor != null
                        && node.links.peer(k).usable
                        && node.links.reference(k) == null)
                .filter(k -> node.track.still || Times.seconds(node.heardAt - node.links.time(k)) <= FRESH)
                .toArray();
        if (links.length < 4) {
            return false;
        }
        triedAt = node.heardAt;
        trials = Numbers.least(trials + 1, MEMORY);
        double most = links.length * CLIP_SIGMAS * CLIP_SIGMAS * tolerance * tolerance;
        squares.forEach((model, mean) ->
                mean[0] += (Numbers.least(solve(model, node, links, white), most) - mean[0]) / trials);
        double others = Math.min(mean(Model.PLAIN), Math.min(mean(Model.OFFSET), mean(Model.SCALE)));
        boolean was = height > 0;
        boolean is = trials >= FEWEST_TRIALS
                && meanHeight > LEAST_HEIGHT
                && mean(Model.HEIGHT) < (was ? KEPT : ADOPTED) * others;
        height = is ? meanHeight : 0;
        return is != was;
    }

    private double mean(Model model) {
        return Objects.requireNonNull(squares.get(model))[0];
    }

    /** Returns the sum of the squared residuals, and what the size of its extra unknown costs in the same units. */
    private double solve(Model model, Node node, int[] links, double white) {
        Track track = node.track;
        boolean raised = model == Model.HEIGHT;
        Variable place = new Variable(raised ? 3 : 2, 0, 0, raised ? Math.max(meanHeight, LEAST_HEIGHT) : 0);
        Variable offset = new Variable(model == Model.OFFSET ? 1 : 0, 0);
        Variable stretch = new Variable(model == Model.SCALE ? 1 : 0, 0);
        FactorGraph graph = new FactorGraph();
        for (int link : links) {
            Device anchor = node.links.peer(link);
            double age = Times.seconds(track.time - node.links.time(link));
            Vector3 at = new Vector3();
            anchor.placeAt(node.links.time(link), at);
            Variable centre = Variable.constant(
                    at.x - track.position.x + age * track.velocity.x,
                    at.y - track.position.y + age * track.velocity.y,
                    0);
            double range = node.links.range(link);
            graph.add(
                    new BiasedRangeTerm(new RangeTerm(place, centre, range), offset, stretch),
                    new LossFunction.Gaussian(1));
        }
        double cost = LevenbergMarquardt.minimize(graph, STEPS, 1e-5);
        if (raised) {
            meanHeight += (Math.abs(place.values[2]) - meanHeight) / trials;
        }
        double size = (place.values[2] + offset.values[0] + stretch.values[0]) / model.usual;
        return 2 * cost + PRIOR_WEIGHT * white * white * StrictMath.log1p(size * size);
    }

    void transfer(Fields fields) {
        squares.values().forEach(mean -> mean[0] = fields.of(mean[0]));
        triedAt = fields.of(triedAt);
        trials = fields.of(trials);
        meanHeight = fields.of(meanHeight);
        height = fields.of(height);
    }
}
