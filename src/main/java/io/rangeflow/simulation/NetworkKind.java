package io.rangeflow.simulation;

/** How a simulated fleet is laid out. Deep, blocked and swarm are the paper's own setting: nodes many hops from any anchor. */
public enum NetworkKind {
    /** Vehicles that cross a lattice of anchors, each ranging to its nearest anchors and neighbours. */
    FLEET,
    /** Still nodes in a 100 m square, or a box 40 m high, with an anchor at each corner and ten or more links a node. */
    DEEP,
    /** The same, with a tenth of the links always blocked. */
    BLOCKED,
    /** The same as {@link #DEEP}, with each node roaming some metres at up to 1.5 m/s. */
    SWARM,
    /** Ten vehicles that drive east at 5 m/s. The only anchors are three more among them, which have satellite fixes. */
    CONVOY
}
