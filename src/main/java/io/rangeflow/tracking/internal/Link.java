package io.rangeflow.tracking.internal;

/** What a node remembers of its ranges to one peer. Each end of a link keeps its own. */
final class Link {
    final Device peer;

    /** When the latest range was measured. */
    long time = Device.NEVER;

    /** The mean of the ranges in the latest window that had any, as measured. */
    double range;

    /** The sigma that came with the latest range, or 0. */
    float sigma;

    /** The latest range that was compared with a position, less its bias and less the distance. */
    float residual;

    /** Whether there has been such a range. */
    boolean compared;

    /** How far that range was trusted, from 0 to 1. */
    float weight;

    /** How many ranges the current window holds. Not stored. */
    short heard;

    Link(Device peer) {
        this.peer = peer;
    }

    void transfer(Fields fields) {
        time = fields.of(time);
        range = fields.of(range);
        sigma = fields.of(sigma);
        residual = fields.of(residual);
        weight = fields.of(weight);
        compared = fields.of(compared);
    }
}
