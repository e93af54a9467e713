package io.rangeflow.model;

/**
 * How a node has moved since its previous odometry, by its own reckoning.
 *
 * @param distance metres forward, or backward if negative
 * @param turn radians anticlockwise
 */
public record Odometry(String fleet, long time, String node, double distance, double turn) implements Measurement {
    /** A step in the default fleet, with its time in seconds. */
    public static Odometry of(double seconds, String node, double distance, double turn) {
        return new Odometry(Range.DEFAULT_FLEET, Times.micros(seconds), node, distance, turn);
    }
}
