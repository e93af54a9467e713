package io.rangeflow.model;

/**
 * Something that was measured of one device at one time. The values are not checked here, so that a bad one can travel
 * as far as the place that rejects it. Later releases may add kinds.
 */
public sealed interface Measurement permits Range, TimeDifference, Odometry, AnchorFix {
    /** The network that the device belongs to. */
    String fleet();

    /** When it was measured, in microseconds on the fleet's clock. */
    long time();

    /** The id of the device. */
    String node();
}
