package io.rangeflow.model;

/**
 * One measured distance between two devices. The values are not checked here, so that a bad range can travel as far
 * as the place that rejects it.
 *
 * @param fleet the network that both devices belong to
 * @param time when it was measured, in microseconds on the fleet's clock
 * @param peer an anchor if the fleet's anchors name it, otherwise another node
 * @param distance in metres
 * @param sigma the standard deviation of the noise in metres, or 0 when the device gives none
 */
public record Range(String fleet, long time, String node, String peer, double distance, double sigma)
        implements Measurement {
    /** The fleet of every record that names none. */
    public static final String DEFAULT_FLEET = "default";

    /** A range in the default fleet, with its time in seconds. */
    public static Range of(double seconds, String node, String peer, double distance) {
        return new Range(DEFAULT_FLEET, Times.micros(seconds), node, peer, distance, 0);
    }
}
