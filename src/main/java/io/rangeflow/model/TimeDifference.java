package io.rangeflow.model;

/**
 * A time difference of arrival between two synchronised anchors, in metres.
 *
 * @param difference the node's distance to {@code peer} less its distance to {@code reference}
 * @param sigma the standard deviation of the difference's noise in metres, or 0 when the device gives none
 */
public record TimeDifference(
        String fleet, long time, String node, String peer, String reference, double difference, double sigma)
        implements Measurement {
    /** A difference in the default fleet, with its time in seconds. */
    public static TimeDifference of(double seconds, String node, String peer, String reference, double difference) {
        return new TimeDifference(Range.DEFAULT_FLEET, Times.micros(seconds), node, peer, reference, difference, 0);
    }
}
