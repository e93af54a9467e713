package io.rangeflow.model;

/**
 * A place on the WGS84 ellipsoid.
 *
 * @param latitude degrees north
 * @param longitude degrees east
 * @param altitude metres above the ellipsoid
 */
public record Geodetic(double latitude, double longitude, double altitude) {
    public Geodetic {
        if (!(Math.abs(latitude) <= 90)) {
            throw new IllegalArgumentException("latitude " + latitude + " is not between -90 and 90 degrees");
        }
        if (!(Math.abs(longitude) <= 360)) {
            throw new IllegalArgumentException("longitude " + longitude + " is not between -360 and 360 degrees");
        }
        if (!Double.isFinite(altitude)) {
            throw new IllegalArgumentException("altitude " + altitude + " is not a number of metres");
        }
    }
}
