package io.rangeflow.model;

/** A box that every node stays inside. Corners in a plane leave the height free. */
public record Bounds(Point min, Point max) {
    public Bounds {
        if (min.dimensions() != max.dimensions()) {
            throw new IllegalArgumentException("both corners of the bounds need the same number of coordinates");
        }
        if (!(min.x() < max.x() && min.y() < max.y() && min.zOrZero() <= max.zOrZero())) {
            throw new IllegalArgumentException("the first corner of the bounds must lie below the second on each axis");
        }
        if (!Double.isFinite(min.distanceTo(max))) {
            throw new IllegalArgumentException("the corners of the bounds must be finite");
        }
    }
}
