package io.rangeflow.tracking.internal;

import io.rangeflow.solver.internal.RangeLoss;
import io.rangeflow.solver.internal.Vector3;

/** One range as a term of a node's cost: a sphere about a peer. Instances are reused from node to node. */
final class Term {
    /**
     * A peer's error lasts for several ranges, and is partly this node's own error coming back. Taken as fresh each
     * time it would make both overconfident, so in the weighting its variance counts this many times more.
     */
    private static final double ECHO = 3;

    /** The centre, shifted by the node's own motion so that ranges of different instants speak of one position. */
    double x;

    double y;
    double z;

    /** The radius: the range with its bias taken out. */
    double range;

    /** Of the range, and of the peer's position along the line between the two. */
    double variance;

    /** What is added to the variance in the weighting, but not when the range is judged. */
    double echo;

    /** Whether the peer is certain of its place. If not, {@link #slack} is the variance that this doubt adds. */
    boolean firm;

    double slack;

    /** The unit vector from the peer to the place last passed to {@link #aim}, and the distance. */
    double ux;

    double uy;
    double uz;
    double distance;

    /** How far the range is trusted, from 0 to 1, and the resulting inverse variance. */
    double weight;

    double precision;

    /** The residual that the range had no part in, and its expected variance. */
    double surprise;

    double surpriseVariance;

    /** By how much the residual falls for a unit of offset and of scale. See {@link Calibration#setSlopes}. */
    double offsetSlope;

    double scaleSlope;

    /** Its entry in the {@link Inbox} or its index in {@link Links}, depending on who made the term. */
    int source;

    /** Makes this the term of a range from {@code place} to {@code peer}, which was at {@code centre}. */
    void set(Vector3 centre, Device peer, double corrected, double noise, Vector3 place) {
        follow(centre);
        range = corrected;
        aim(place);
        double peerVariance = peer.varianceAlong(ux, uy, uz);
        variance = noise + peerVariance;
        echo = ECHO * peerVariance;
        firm = peer.certain;
        slack = 0;
        if (!firm) {
            double change = place.distanceTo(x + peer.rivalX, y + peer.rivalY, z + peer.rivalZ) - distance;
            slack = change * change;
        }
    }

    void set(Term other) {
        x = other.x;
        y = other.y;
        z = other.z;
        range = other.range;
        variance = other.variance;
        firm = other.firm;
        slack = other.slack;
    }

    void follow(Vector3 centre) {
        x = centre.x;
        y = centre.y;
        z = centre.z;
    }

    /** Points the term at {@code place} and returns the residual there, positive when the range reads long. */
    double aim(Vector3 place) {
        double dx = place.x - x;
        double dy = place.y - y;
        double dz = place.z - z;
        distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
        // Exactly on the peer no direction is better than another, and a zero vector pulls in none.
        double inverse = distance > 0 ? 1 / distance : 0;
        ux = dx * inverse;
        uy = dy * inverse;
        uz = dz * inverse;
        return range - distance;
    }

    /** The robust cost at the place last aimed at. */
    double cost() {
        return RangeLoss.cost((range - distance) / Math.sqrt(variance));
    }

    double along(Vector3 v) {
        return ux * v.x + uy * v.y + uz * v.z;
    }

    /** Adds {@code k} times the unit vector to {@code v}. */
    void addTo(Vector3 v, double k) {
        v.set(v.x + k * ux, v.y + k * uy, v.z + k * uz);
    }
}
