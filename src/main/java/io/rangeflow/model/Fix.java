package io.rangeflow.model;

import org.jspecify.annotations.Nullable;

/**
 * Where a node is, and how well that is known. Every number is finite.
 *
 * @param velocity in metres a second
 * @param accuracy the radius in metres that holds the true horizontal position 95% of the time
 * @param geodetic the same place on the Earth, when the fleet has a {@link LocalFrame}
 * @param verticalAccuracy the metres above or below that hold the true height 95% of the time, a mirror image included;
 *     0 in a plane, and where the height is given
 * @param heading radians anticlockwise from the x axis, from -pi to pi; null until a node's odometry has shown it
 */
public record Fix(
        Point point,
        Point velocity,
        Covariance covariance,
        double accuracy,
        @Nullable Geodetic geodetic,
        double verticalAccuracy,
        @Nullable Double heading) {
    /** With no heading. */
    public Fix(
            Point point,
            Point velocity,
            Covariance covariance,
            double accuracy,
            @Nullable Geodetic geodetic,
            double verticalAccuracy) {
        this(point, velocity, covariance, accuracy, geodetic, verticalAccuracy, null);
    }

    /** With the vertical accuracy that the covariance alone gives. */
    public Fix(Point point, Point velocity, Covariance covariance, double accuracy, @Nullable Geodetic geodetic) {
        this(point, velocity, covariance, accuracy, geodetic, 1.96 * Math.sqrt(Math.max(covariance.zz(), 0)));
    }
}
