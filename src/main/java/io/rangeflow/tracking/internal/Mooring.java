package io.rangeflow.tracking.internal;

/**
 * Watches whether a fleet has too few links to anchors for one round of gossip a window to hold it in shape. Such a
 * fleet bends as a whole, which no node can see from its own links, so it stays in {@link Settlement} for good.
 */
final class Mooring {
    /** Anchors are scarce when less than this share of the nodes' ranges go to them. */
    private static final double SCARCE = 0.06;

    /** Seconds over which the share is averaged. */
    private static final double MEMORY = 3;

    /** The variance that is left in the shape of a fleet with next to no such links, over that of a range. */
    private static final double BEND = 2;

    private double ranges;
    private double toAnchors;

    /** How far the share falls short, from 0 for not at all to 1, as of the last window. */
    private double slack;

    /** Takes the ranges that a node has just used. */
    void observe(Node node, int count) {
        ranges += count;
        toAnchors += count * (1 - node.links.shareOfNodes());
    }

    boolean isSlack() {
        return slack > 0;
    }

    /** The variance along each axis that this adds to every node, over that of a range. */
    double bend() {
        return BEND * slack;
    }

    /** Ends a window that came {@code seconds} after the one before. */
    void learn(double seconds) {
        slack = ranges > 0 ? Math.max(1 - toAnchors / (SCARCE * ranges), 0) : 0;
        double kept = 1 - Numbers.aging(seconds) / MEMORY;
        ranges *= kept;
        toAnchors *= kept;
    }

    void transfer(Fields fields) {
        ranges = fields.of(ranges);
        toAnchors = fields.of(toAnchors);
        slack = fields.of(slack);
    }
}
