package io.rangeflow.model;

import org.jspecify.annotations.Nullable;

/**
 * Where a node is, and how well that is known. Every number is finite.
 *
 * @param velocity in metres a second
 * @param accuracy the radius in metres that holds the true horizontal position 95% of the time
 * @param geodetic the same place on the Earth, when the fleet has a {@link LocalFrame}
 */
public record Fix(
        Point point,
        Point velocity,
        Covariance covariance,
        double accuracy,
        @Nullable Geodetic geodetic) {}
