package io.rangeflow.smoothing.internal;

import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.solver.internal.lateration.RangeLoss;
import io.rangeflow.solver.internal.sparse.BlockTridiagonal;
import io.rangeflow.tracking.internal.state.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** The terms of one node's ranges and pseudoranges, with its peers held where they are. One instance serves every node in turn. */
final class RangeTerms {
    /** The share that counts of the variance that repeats add: some of it is too quick for the motion to follow. */
    private static final double REPEATED = 0.8;

    /** A detour is measured over so many seconds each way, from and up to so many sigmas, and is taken to last that many seconds. */
    private static final double DETOUR_SECONDS = 0.1;

    private static final double NOISE_SIGMAS = 0.8;
    private static final double LONGEST_DETOUR = 10;
    private static final double DETOUR_REPEATED = 1;

    /** Where less than this share of paths is blocked, a long reading is likelier noise: its variance is widened, up to that. */
    private static final double OFTEN_BLOCKED = 0.33;

    private static final double MOST_WIDENING = 4;

    /** A peer's error lasts for many of its ranges, so in the weighting its variance counts this many times more. */
    private static final double ECHO = 12;

    private final RangeModel model;
    private final Vector3 here = new Vector3();
    private final Vector3 there = new Vector3();

    /** By sighting, as last linearised: the gradient by the position, the precision, and the variance it was judged by. */
    double[] ux = {};

    double[] uy = {};
    double[] uz = {};
    double[] precision = {};
    double[] variance = {};
    private double[] detours = {};

    RangeTerms(RangeModel model) {
        this.model = model;
    }

    /** @param blur the factor by which the loss is still wider than the noise */
    void addTo(BlockTridiagonal chain, Trajectory node, double blur) {
        List<Sighting> sightings = node.sightings;
        int count = sightings.size();
        if (count > ux.length) {
            ux = new double[count];
            uy = new double[count];
            uz = new double[count];
            precision = new double[count];
            variance = new double[count];
            detours = new double[count];
        }
        findDetours(node);
        double widening = blur * blur * Numbers.clamp(OFTEN_BLOCKED / model.blocked, 1, MOST_WIDENING);
        for (int from = 0, to; from < count; from = to) {
            to = node.endOfEpoch(from);
            if (sightings.get(from).epoch == 0) {
                double residual = aim(node, from);
                weigh(node, from, residual, residual, widening);
            } else {
                eliminateClock(node, from, to, widening);
            }
        }
        for (int k = 0; k < count; k++) {
            if (precision[k] > 0) {
                term(chain, node, k).add(sightings.get(k).residual, precision[k]);
            }
        }
    }

    BlockTridiagonal term(BlockTridiagonal chain, Trajectory node, int k) {
        Sighting sighting = node.sightings.get(k);
        chain.term(sighting.knot)
                .by(0, ux[k])
                .by(1, uy[k])
                .by(node.axes, sighting.ahead * ux[k])
                .by(node.axes + 1, sighting.ahead * uy[k]);
        return node.axes == 2 ? chain : chain.by(2, uz[k]).by(5, sighting.ahead * uz[k]);
    }

    /** By how much each sighting's link read long in the moments before and after it, as of the last sweep. */
    private void findDetours(Trajectory node) {
        int count = node.sightings.size();
        Arrays.fill(detours, 0, count, 0);
        for (int way = 1; way >= -1; way -= 2) {
            double[] means = new double[node.links.size()];
            double[] gaps = new double[means.length];
            for (int k = way > 0 ? 0 : count - 1; k >= 0 && k < count; k += way) {
                Sighting sighting = node.sightings.get(k);
                int link = sighting.link.number;
                double kept = DETOUR_SECONDS / (DETOUR_SECONDS + (way > 0 ? sighting.gap : gaps[link]));
                detours[k] += kept * means[link] / 2;
                means[link] = kept * means[link]
                        + (1 - kept)
                                * Numbers.clamp(
                                        sighting.residual - NOISE_SIGMAS * node.sigma, 0, LONGEST_DETOUR * node.sigma);
                gaps[link] = sighting.gap;
            }
        }
    }

    /** Sets the gradient, and the variance to the peer's own or to infinity if it is left out. Returns the residual. */
    private double aim(Trajectory node, int k) {
        Sighting sighting = node.sightings.get(k);
        Trajectory peer = null;
        if (sighting.anchor != null) {
            there.set(sighting.anchor.x(), sighting.anchor.y(), sighting.anchor.z());
            variance[k] = sighting.anchor.variance();
        } else {
            peer = Objects.requireNonNull(sighting.link.peer.trajectory);
            peer.place(sighting.peerKnot, sighting.ahead, there);
        }
        node.place(sighting.knot, sighting.ahead, here);
        double distance = here.distanceTo(there);
        double inverse = distance > 0 ? 1 / distance : 0;
        double x = (here.x - there.x) * inverse;
        double y = (here.y - there.y) * inverse;
        double z = (here.z - there.z) * inverse;
        ux[k] = x;
        uy[k] = y;
        uz[k] = z;
        if (peer != null) {
            variance[k] = peer.located[sighting.peerKnot]
                    ? peer.varianceAlong(sighting.peerKnot, x, y, z)
                    : Double.POSITIVE_INFINITY;
        }
        if (sighting.fault != null || !node.located[sighting.knot]) {
            variance[k] = Double.POSITIVE_INFINITY;
        }
        return model.corrected(node, sighting) - distance;
    }

    /** It is trusted by the residual {@code judged}, against its variance times {@code widening}. */
    private void weigh(Trajectory node, int k, double residual, double judged, double widening) {
        Sighting sighting = node.sightings.get(k);
        sighting.residual = (float) residual;
        if (variance[k] == Double.POSITIVE_INFINITY) {
            precision[k] = sighting.weight = 0;
            return;
        }
        double sigma = model.sigma(node, sighting);
        double repeats = REPEATED * model.repeatSeconds * sigma * sigma + DETOUR_REPEATED * detours[k] * detours[k];
        double held = variance[k];
        variance[k] += sigma * sigma * (model.white + model.lasting);
        sighting.weight = (float) RangeLoss.weight(judged, widening * variance[k], model.blocked);
        double gap = sighting.gap > Sighting.SHORTEST_GAP ? sighting.gap : Sighting.SHORTEST_GAP;
        precision[k] = sighting.weight * gap / ((variance[k] + ECHO * held) * gap + repeats);
    }

    /** For a given position the clock is the weighted mean of an epoch's residuals, so that is taken off them. */
    private void eliminateClock(Trajectory node, int from, int to, double widening) {
        double[] residuals = new double[to - from];
        double[] sound = new double[to - from];
        int count = 0;
        for (int k = from; k < to; k++) {
            residuals[k - from] = aim(node, k);
            if (variance[k] < Double.POSITIVE_INFINITY) {
                sound[count++] = residuals[k - from];
            }
        }
        Arrays.sort(sound, 0, count);
        // Blocked paths only ever lengthen, so of two in the middle the shorter is believed.
        double clock = count == 0 ? residuals[0] : sound[(count - 1) / 2];
        double sum = Double.MIN_NORMAL;
        here.set(0, 0, 0);
        double mean = 0;
        for (int k = from; k < to; k++) {
            variance[k] = count < 2 ? Double.POSITIVE_INFINITY : variance[k];
            weigh(node, k, 0, (residuals[k - from] - clock) / (count == 2 ? Math.sqrt(2) : 1), widening);
            sum += precision[k];
            mean += precision[k] * (residuals[k - from] - clock);
            here.set(here.x + precision[k] * ux[k], here.y + precision[k] * uy[k], here.z + precision[k] * uz[k]);
        }
        for (int k = from; k < to; k++) {
            node.sightings.get(k).residual = (float) (residuals[k - from] - clock - mean / sum);
            ux[k] -= here.x / sum;
            uy[k] -= here.y / sum;
            uz[k] -= here.z / sum;
        }
    }
}
