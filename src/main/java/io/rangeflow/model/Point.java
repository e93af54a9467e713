package io.rangeflow.model;

import org.jspecify.annotations.Nullable;

/**
 * A place or a velocity in a fleet's Cartesian frame, in metres or metres a second.
 *
 * @param z upward; null in a plane
 */
public record Point(double x, double y, @Nullable Double z) {
    public static Point of(double x, double y) {
        return new Point(x, y, null);
    }

    public static Point of(double x, double y, double z) {
        return new Point(x, y, z);
    }

    /** 2 in a plane, 3 in space. */
    public int dimensions() {
        return z == null ? 2 : 3;
    }

    /** The height, with a plane taken to lie at zero. */
    public double zOrZero() {
        return z == null ? 0 : z;
    }

    public double distanceTo(Point other) {
        double dx = x - other.x;
        double dy = y - other.y;
        double dz = zOrZero() - other.zOrZero();
        return Math.sqrt(dx * dx + dy * dy + dz * dz);
    }

    public double horizontalDistanceTo(Point other) {
        return Math.hypot(x - other.x, y - other.y);
    }
}
