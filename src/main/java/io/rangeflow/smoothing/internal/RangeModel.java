package io.rangeflow.smoothing.internal;

import io.rangeflow.model.Diagnostics;
import io.rangeflow.model.Position;
import io.rangeflow.solver.internal.lateration.RangeLikelihood;
import io.rangeflow.tracking.TrackingOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** How a stretch's ranges err. It starts from what the two passes learnt, and the residuals refine it. */
final class RangeModel {
    /** The noise in metres where no pass says anything. */
    private static final double USUAL_SIGMA = 0.1;

    /** A node has a noise of its own from this many times its fleet's. */
    private static final double COARSE = 1.5;

    private final double usualSigma;
    final double offset;
    final double scale;

    /** The share of ranges that take a detour. */
    double blocked = RangeLikelihood.USUALLY_BLOCKED;

    /** The variance of a link's lasting error, and of its white noise, over the square of its sigma. */
    double lasting = 0.3;

    double white = 1;

    /** Twice the integral of a link's autocovariance over time, in seconds, over the square of its sigma. */
    double repeatSeconds = 0.3;

    final double anchorHeight;

    /** The variance of an anchor's own offset, and of a node's. */
    double anchorOffsetVariance;

    double nodeOffsetVariance;

    RangeModel(TrackingOptions options, List<Trajectory> nodes) {
        List<Diagnostics> all = new ArrayList<>();

        for (Trajectory node : nodes) {
            List<Diagnostics> own = new ArrayList<>();
            for (int k = 0; k < node.knots.size(); k++) {
                // Each pass has learnt most where it ends.
                Position position = node.knot(k).of(2 * k >= node.knots.size() - 1 ? Pass.FORWARD : Pass.BACKWARD);
                if (position != null && position.diagnostics() != null) {
                    own.add(position.diagnostics());
                }
            }
            node.sigma = median(own, Diagnostics::sigma, 0);
            node.device.offset = median(own, Diagnostics::offset, Double.NaN);
            all.addAll(own);
        }
        usualSigma = options.sigma().orElse(median(all, Diagnostics::sigma, USUAL_SIGMA));
        offset = options.rangeOffset().orElse(median(all, Diagnostics::offset, 0));
        scale = options.rangeScale().orElse(median(all, Diagnostics::scale, 1));
        anchorOffsetVariance = nodeOffsetVariance = usualSigma * usualSigma / 2;
        anchorHeight = median(all, Diagnostics::anchorHeight, 0);
        for (Trajectory node : nodes) {
            node.sigma = node.sigma > COARSE * usualSigma ? node.sigma : usualSigma;
            node.device.offset = Double.isNaN(node.device.offset) ? 0 : node.device.offset - offset;
            node.device.firstOffset = node.device.offset;
            node.height -= node.axes == 2 ? anchorHeight : 0;
        }
    }

    private static double median(List<Diagnostics> learnt, ToDoubleFunction<Diagnostics> figure, double otherwise) {
        return learnt.isEmpty()
                ? otherwise
                : Median.of(learnt.stream().mapToDouble(figure).toArray());
    }

    double usualSigma() {
        return usualSigma;
    }

    double lastingShare() {
        return lasting / (lasting + white);
    }

    double sigma(Trajectory node, Sighting sighting) {
        Trajectory peer = sighting.anchor == null ? sighting.link.peer.trajectory : null;
        return sighting.sigma > 0 ? sighting.sigma : peer != null && peer.sigma > node.sigma ? peer.sigma : node.sigma;
    }

    /** The distance that a sighting stands for. What all of a node's ranges share is not in a pseudorange. */
    double corrected(Trajectory node, Sighting sighting) {
        return (sighting.epoch != 0 ? sighting.range : (sighting.range - offset) / scale - node.device.offset)
                - sighting.link.peer.offset;
    }
}
