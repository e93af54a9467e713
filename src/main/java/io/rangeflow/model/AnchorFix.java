package io.rangeflow.model;

/**
 * Where an anchor that moves was at one time, such as a vehicle by its satellite receiver.
 *
 * @param accuracy the radius in metres that holds its true horizontal position 95% of the time, or 0 if it is exact
 */
public record AnchorFix(Anchor anchor, long time, double accuracy) implements Measurement {
    /** With its time in seconds. */
    public static AnchorFix of(double seconds, Anchor anchor, double accuracy) {
        return new AnchorFix(anchor, Times.micros(seconds), accuracy);
    }

    @Override
    public String fleet() {
        return anchor.fleet();
    }

    @Override
    public String node() {
        return anchor.id();
    }
}
