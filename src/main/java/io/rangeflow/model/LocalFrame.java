package io.rangeflow.model;

/**
 * The Cartesian frame that touches the WGS84 ellipsoid at {@code origin}: x east, y north, z up. It is a rigid motion
 * of Earth-centred coordinates, so unlike a map projection it keeps every distance exact.
 */
public record LocalFrame(Geodetic origin) {
    private static final double EQUATORIAL_RADIUS = 6_378_137.0;
    private static final double FLATTENING = 1 / 298.257223563;
    private static final double ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);

    /** Each pass gains more than two digits of latitude; this many reach the limit of a double. */
    private static final int LATITUDE_PASSES = 6;

    public Point toLocal(Geodetic place) {
        double[] from = earthCentred(origin);
        double[] to = earthCentred(place);
        double[][] axes = axes();
        double[] local = new double[3];
        for (int axis = 0; axis < 3; axis++) {
            for (int k = 0; k < 3; k++) {
                local[axis] += axes[axis][k] * (to[k] - from[k]);
            }
        }
        return Point.of(local[0], local[1], local[2]);
    }

    public Geodetic toGeodetic(Point point) {
        double[] place = earthCentred(origin);
        double[][] axes = axes();
        for (int k = 0; k < 3; k++) {
            place[k] += axes[0][k] * point.x() + axes[1][k] * point.y() + axes[2][k] * point.zOrZero();
        }
        double fromAxis = Math.hypot(place[0], place[1]);
        double latitude = Math.atan2(place[2], fromAxis * (1 - ECCENTRICITY_SQUARED));
        for (int pass = 0; pass < LATITUDE_PASSES; pass++) {
            double sine = Math.sin(latitude);
            latitude = Math.atan2(place[2] + ECCENTRICITY_SQUARED * primeVertical(sine) * sine, fromAxis);
        }
        double sine = Math.sin(latitude);
        double altitude = fromAxis * Math.cos(latitude)
                + place[2] * sine
                - EQUATORIAL_RADIUS * EQUATORIAL_RADIUS / primeVertical(sine);
        return new Geodetic(Math.toDegrees(latitude), Math.toDegrees(Math.atan2(place[1], place[0])), altitude);
    }

    /** East, north and up, each as a unit vector in Earth-centred coordinates. */
    private double[][] axes() {
        double sinLat = Math.sin(Math.toRadians(origin.latitude()));
        double cosLat = Math.cos(Math.toRadians(origin.latitude()));
        double sinLon = Math.sin(Math.toRadians(origin.longitude()));
        double cosLon = Math.cos(Math.toRadians(origin.longitude()));
        return new double[][] {
            {-sinLon, cosLon, 0},
            {-sinLat * cosLon, -sinLat * sinLon, cosLat},
            {cosLat * cosLon, cosLat * sinLon, sinLat}
        };
    }

    private static double[] earthCentred(Geodetic place) {
        double latitude = Math.toRadians(place.latitude());
        double longitude = Math.toRadians(place.longitude());
        double radius = primeVertical(Math.sin(latitude));
        double fromAxis = (radius + place.altitude()) * Math.cos(latitude);
        return new double[] {
            fromAxis * Math.cos(longitude),
            fromAxis * Math.sin(longitude),
            (radius * (1 - ECCENTRICITY_SQUARED) + place.altitude()) * Math.sin(latitude)
        };
    }

    private static double primeVertical(double sinLatitude) {
        return EQUATORIAL_RADIUS / Math.sqrt(1 - ECCENTRICITY_SQUARED * sinLatitude * sinLatitude);
    }
}
