package io.rangeflow.smoothing.internal;

/** What one node's sightings of one peer have in common. */
final class LinkSummary {
    final Endpoint peer;

    /** Its number among the node's links. */
    final int number;

    /** When it was last heard, while the stretch is being laid out. */
    long heardAt = Long.MIN_VALUE / 2;

    LinkSummary(Endpoint peer, int number) {
        this.peer = peer;
        this.number = number;
    }
}
