package io.rangeflow.smoothing.internal;

import io.rangeflow.model.Fault;
import org.jspecify.annotations.Nullable;

/** One range or pseudorange, as one of its nodes has it. */
final class Sighting {
    /** Seconds. A link that is heard more often is taken to be heard this often. */
    static final double SHORTEST_GAP = 0.005;

    final LinkSummary link;

    /** The number of the node's knot, and of the peer's if that is a node. */
    final int knot;

    final int peerKnot;

    /** When it was measured, in seconds from the knot: never after it. */
    final float ahead;

    /** Less its anchor's known offset. */
    final double range;

    /** The sigma that came with it, or 0. */
    final float sigma;

    /** What the pseudoranges of one epoch have in common, or 0 for a range. */
    final int epoch;

    /** Where its anchor was, or null if the peer is a node. */
    final @Nullable AnchorPlace anchor;

    /** Seconds since the link's previous one. */
    float gap;

    /** The fault for which it is left out, or null. */
    @Nullable
    Fault fault;

    /** How far it was last trusted, from 0 to 1, and its residual then. */
    float weight;

    float residual;

    /** A place, and its variance along one axis. */
    record AnchorPlace(double x, double y, double z, double variance) {}

    Sighting(
            LinkSummary link,
            int knot,
            int peerKnot,
            double ahead,
            double range,
            double sigma,
            int epoch,
            @Nullable AnchorPlace anchor) {
        this.link = link;
        this.knot = knot;
        this.peerKnot = peerKnot;
        this.ahead = (float) ahead;
        this.range = range;
        this.sigma = (float) sigma;
        this.epoch = epoch;
        this.anchor = anchor;
    }
}
