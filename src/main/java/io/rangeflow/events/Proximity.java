package io.rangeflow.events;

import org.jspecify.annotations.Nullable;

/**
 * Asks for an event when two nodes come within a distance of each other, and when they part.
 *
 * @param within metres
 * @param kind that of one of the two, which the event gives as its node; null for any
 * @param peerKind that of the other; null for any
 */
public record Proximity(
        double within, @Nullable String kind, @Nullable String peerKind) {
    /** Metres. More than any radio that measures ranges can span. */
    private static final double FURTHEST = 1e6;

    public Proximity {
        if (!(within > 0 && within <= FURTHEST)) {
            throw new IllegalArgumentException("the distance must be more than 0 and at most 1,000 km, not " + within);
        }
    }

    /** Between any two nodes. */
    public static Proximity within(double metres) {
        return new Proximity(metres, null, null);
    }

    public Proximity between(String oneKind, String otherKind) {
        return new Proximity(within, oneKind, otherKind);
    }
}
