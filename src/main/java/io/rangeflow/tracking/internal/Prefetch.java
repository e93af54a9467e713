package io.rangeflow.tracking.internal;

import java.util.List;

/**
 * Draws the state of the next few nodes into the processor's cache. A node's turn follows one reference after another,
 * and in a large fleet waits for memory at each. Reading a batch of nodes level by level lets those waits overlap. Java
 * has no prefetch instruction, so the values are really read, and summed so that the compiler keeps the reads.
 */
final class Prefetch {
    static final int BATCH = 16;

    /** Smaller fleets stay in the cache anyway. */
    private static final int LEAST_NODES = 500;

    @SuppressWarnings("unused")
    private double sum;

    /** Reads the batch that starts at {@code from}. */
    void batch(List<Node> nodes, int from) {
        if (nodes.size() < LEAST_NODES) {
            return;
        }
        int to = Math.min(from + BATCH, nodes.size());
        double read = 0;
        for (int k = from; k < to; k++) {
            Node node = nodes.get(k);
            read += node.links.size() + node.track.decay + node.geometry.zz + node.device.health.misfit();
        }
        for (int k = from; k < to; k++) {
            Track track = nodes.get(k).track;
            read += track.position.x + track.velocity.z + track.pp.zz + track.pv.zz + track.vv.zz;
            read += ends(track.byOffset) + ends(track.byScale) + ends(track.byAgitation) + ends(track.byDecay);
        }
        for (int k = from; k < to; k++) {
            Links links = nodes.get(k).links;
            for (int j = 0; j < links.size(); j++) {
                read += links.get(j).range;
            }
        }
        sum += read;
    }

    private static double ends(Track.Derivative derivative) {
        return derivative.position.x + derivative.velocity.z;
    }
}
