package io.rangeflow.model;

import org.jspecify.annotations.Nullable;

/**
 * A device at a known place.
 *
 * @param offset how many metres too long its ranges are known to read; subtracted from each of them
 * @param frame where the fleet's coordinates lie on the Earth, if that is known
 */
public record Anchor(
        String fleet,
        String id,
        Point point,
        double offset,
        @Nullable LocalFrame frame) {
    /** An anchor of the default fleet, in a plane. */
    public static Anchor of(String id, double x, double y) {
        return new Anchor(Range.DEFAULT_FLEET, id, Point.of(x, y), 0, null);
    }

    /** An anchor of the default fleet, in space. */
    public static Anchor of(String id, double x, double y, double z) {
        return new Anchor(Range.DEFAULT_FLEET, id, Point.of(x, y, z), 0, null);
    }
}
