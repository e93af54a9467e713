package io.rangeflow.tracking.internal;

/**
 * A weak belief that a node is at about the height of the nodes around it, and somewhat below its anchors. Where its
 * peers lie near one plane the ranges say little about height, and without this a node explains a blocked link by
 * rising or sinking metres, which also drags it sideways. The tails are heavy, so ranges that do fix the height
 * overrule it.
 */
final class Level {
    /** Metres of difference in height that are unremarkable: from another node, and from an anchor. */
    private static final double NODE_SPREAD = 1;

    private static final double ANCHOR_SPREAD = 5;

    /** Metres below the anchors. This also keeps a node off a ceiling, on which ranges pull neither up nor down. */
    private static final double DROP = 1;

    private double height;

    /** The inverse of the squared spread, or 0 for no belief. */
    private double sharpness;

    void survey(Links links, Space space) {
        double sum = 0;
        double weight = 0;
        int peers = 0;
        for (int k = 0; space.heightIsFree && k < links.size(); k++) {
            Device peer = links.get(k).peer;
            if (peer.usable) {
                double spread = peer.anchor == null ? NODE_SPREAD : ANCHOR_SPREAD;
                sum += (peer.anchor == null ? peer.z : space.heightNear(peer.z - DROP)) / (spread * spread);
                weight += 1 / (spread * spread);
                peers++;
            }
        }
        height = peers > 0 ? sum / weight : 0;
        sharpness = peers > 0 ? weight / peers : 0;
    }

    void set(Level other) {
        height = other.height;
        sharpness = other.sharpness;
    }

    /** The negative logarithm of a Cauchy density. */
    double cost(double z) {
        return sharpness == 0 ? 0 : StrictMath.log1p(sharpness * (z - height) * (z - height));
    }

    /** The weight of the parabola that touches the cost at {@code z}. */
    double precision(double z) {
        return 2 * sharpness / (1 + sharpness * (z - height) * (z - height));
    }

    double pull(double z) {
        return precision(z) * (height - z);
    }
}
