package io.rangeflow.solver.internal.lateration;

import io.rangeflow.solver.internal.Vector3;

/** One range to a known place. Instances are reused from node to node. */
public class Sphere {
    public double x;
    public double y;
    public double z;
    public double range;

    /** Of the range, and of the centre along the line to it. */
    public double variance;

    /** The further variance if the centre may be at a rival place, or 0. */
    public double doubt;

    /** The unit vector from the centre to the place last passed to {@link #aim}, and the distance. */
    public double ux;

    public double uy;
    public double uz;
    public double distance;

    public void centreOn(Vector3 centre) {
        x = centre.x;
        y = centre.y;
        z = centre.z;
    }

    /** Points at {@code place} and returns the residual there, positive when the range reads long. */
    public double aim(Vector3 place) {
        double dx = place.x - x;
        double dy = place.y - y;
        double dz = place.z - z;
        distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
        // Exactly on the centre no direction is better than another, and a zero vector pulls in none.
        double inverse = distance > 0 ? 1 / distance : 0;
        ux = dx * inverse;
        uy = dy * inverse;
        uz = dz * inverse;
        return range - distance;
    }

    /** A residual as the detour that it would take, which is negative if no blocked path can explain it. */
    public double excess(double residual) {
        return residual;
    }

    /** A length of the site's size, in metres. */
    double length() {
        return range;
    }

    public double along(Vector3 v) {
        return ux * v.x + uy * v.y + uz * v.z;
    }

    /** Adds {@code k} times the unit vector to {@code v}. */
    public void addTo(Vector3 v, double k) {
        v.set(v.x + k * ux, v.y + k * uy, v.z + k * uz);
    }
}
