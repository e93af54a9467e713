package io.rangeflow.evaluation;

import java.util.OptionalDouble;

/**
 * How close positions came to the truth. Errors are in metres, and in space unless they say horizontal.
 *
 * @param positions how many were compared
 * @param coverage the share of the nodes' whole seconds of truth that hold a position, so that leaving out the hard
 *     stretches shows
 * @param withinAccuracy the share of positions whose accuracy radius holds the truth, among those that state one
 */
public record Score(
        long positions,
        double coverage,
        double rmse,
        double horizontalRmse,
        double mean,
        double median,
        double p95,
        OptionalDouble withinAccuracy) {}
