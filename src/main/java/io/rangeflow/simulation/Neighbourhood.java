package io.rangeflow.simulation;

import java.util.Arrays;

/** Which devices range to each other in a round. */
final class Neighbourhood {
    /** In a fleet each node links to this many nearest nodes; many links are mutual, which leaves about four a node. */
    private static final int NEIGHBOURS = 7;

    /** In a deep network a radio reaches this many nodes, away from the borders: in a plane, and in space. */
    private static final double HEARD_IN_PLANE = 11.5;

    private static final double HEARD_IN_SPACE = 22;

    private final Scenario scenario;
    private final double[][] nodes;
    private final double[][] anchors;
    private final Grid nodeGrid;
    private final Grid anchorGrid;

    /** Metres, infinite in a fleet. */
    private final double reach;

    Neighbourhood(Scenario scenario, double[][] nodes, double[][] anchors) {
        this.scenario = scenario;
        this.nodes = nodes;
        this.anchors = anchors;
        nodeGrid = new Grid(nodes, scenario.side());
        anchorGrid = new Grid(anchors, scenario.side());
        double areaEach = scenario.side() * scenario.side() / nodes.length;
        if (!scenario.isDeep()) {
            reach = Double.POSITIVE_INFINITY;
        } else if (scenario.dimensions() == 2) {
            reach = Math.sqrt(HEARD_IN_PLANE * areaEach / Math.PI);
        } else {
            reach = StrictMath.cbrt(HEARD_IN_SPACE * areaEach * Scenario.BOX_HEIGHT * 3 / (4 * Math.PI));
        }
    }

    int[] peersOf(int node) {
        double beneath = Math.PI * reach * reach * nodes.length / (scenario.side() * scenario.side());
        int wanted = scenario.isDeep() ? (int) (3 * beneath) : NEIGHBOURS;
        return withinReach(node, nodes, nodeGrid.nearest(nodes[node], Math.min(wanted, nodes.length - 1)));
    }

    int[] anchorsOf(int node) {
        // A fleet too small to supply the neighbours makes up for it with anchors.
        int lacking = NEIGHBOURS - Math.min(NEIGHBOURS, nodes.length - 1);
        int wanted =
                scenario.isDeep() || scenario.isConvoy() ? anchors.length : scenario.dimensions() + lacking * 2 / 3;
        return withinReach(node, anchors, anchorGrid.nearest(nodes[node], wanted));
    }

    /** The anchors that hear a node's blink, nearest first: a few more than the fewest that would place it. */
    int[] listenersOf(int node) {
        return anchorGrid.nearest(nodes[node], Math.min(scenario.dimensions() + 4, anchors.length));
    }

    private int[] withinReach(int node, double[][] places, int[] nearest) {
        return scenario.isDeep()
                ? Arrays.stream(nearest)
                        .filter(k -> Route.distance(nodes[node], places[k]) <= reach)
                        .toArray()
                : nearest;
    }
}
