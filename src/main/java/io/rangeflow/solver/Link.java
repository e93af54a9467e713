package io.rangeflow.solver;

/**
 * One measured distance, and so one term of the cost. Either end may be an anchor.
 *
 * @param range in metres
 * @param radius this link's own Huber radius in metres, or 0 to take that of the {@link Loss}
 */
public record Link(String node, String peer, double range, double radius) {
    public Link {
        if (node.isEmpty() || peer.isEmpty() || node.equals(peer)) {
            throw new IllegalArgumentException(
                    "a link needs two different ids, not \"" + node + "\" and \"" + peer + "\"");
        }
        if (!(range >= 0 && range <= Problem.MAX_METRES)) {
            throw new IllegalArgumentException("the range " + range + " from " + node + " to " + peer
                    + " is not between 0 and " + Problem.MAX_METRES + " metres");
        }
        if (!(radius >= 0)) {
            throw new IllegalArgumentException(
                    "the Huber radius " + radius + " from " + node + " to " + peer + " is not 0 or more metres");
        }
    }

    public static Link of(String node, String peer, double range) {
        return new Link(node, peer, range, 0);
    }
}
