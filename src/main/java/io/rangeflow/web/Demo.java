package io.rangeflow.web;

import io.rangeflow.model.Point;
import org.jspecify.annotations.Nullable;

/** What the demo adds to the map: the truth, and a switch on each node. Called from the server's threads. */
public interface Demo {
    /** Where the node really was at {@code time}, or null if the simulation has no such node. */
    @Nullable
    Point truth(String fleet, String node, long time);

    /** Asked only of nodes that have a truth. */
    boolean isBroken(String node);

    /** Breaks or heals a node that has a truth, from now on. */
    void setBroken(String node, boolean broken);
}
