package io.rangeflow.tracking.internal.calibration;

import io.rangeflow.tracking.internal.state.NodeModel;
import io.rangeflow.tracking.internal.state.Numbers;
import io.rangeflow.tracking.internal.state.Observation;

/**
 * Learns how much of a link's error lasts from one range to the next, for a node that has odometry. Its track cannot
 * follow that error, as another's does, so the residuals show it whole.
 */
final class LinkError {
    /** The first guess in square metres, and the least that is believed. */
    private static final double FIRST = 0.01;

    private static final double LEAST = 1e-6;

    /** How many pairs of residuals are averaged, each clipped at that many tolerances. The mean is held under one. */
    private static final double MEMORY = 300;

    private static final double CLIP_TOLERANCES = 3;

    private LinkError() {}

    static double varianceOf(NodeModel model) {
        return model.linkVariance > 0 ? model.linkVariance : FIRST;
    }

    /** Takes a range to an anchor. Another node's error would count as the link's. */
    static void observe(NodeModel model, Observation range, double tolerance) {
        if (range.previousWeight >= 0) {
            double most = CLIP_TOLERANCES * tolerance;
            double product =
                    Numbers.clamp(range.innovation, -most, most) * Numbers.clamp(range.previousResidual, -most, most);
            model.linkVariance = (float) Numbers.clamp(
                    varianceOf(model) + (product - varianceOf(model)) / MEMORY, LEAST, tolerance * tolerance);
        }
    }
}
