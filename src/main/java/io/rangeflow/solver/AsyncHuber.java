package io.rangeflow.solver;

import io.rangeflow.solver.internal.NodeSubproblem;
import io.rangeflow.solver.internal.Vector3;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Algorithm 2: one node at a time wakes, drawn independently as in equation 22, minimises the cost over its own
 * position and broadcasts it. {@link NodeSubproblem} says where that step departs from the paper.
 */
final class AsyncHuber implements Method {
    /** Newton's method needs two or three steps near the answer, and about this many from afar. */
    private static final int MOST_STEPS = 20;

    /** A step shorter than this share of the network's scale ends a node's turn. */
    private static final double SETTLED = 1e-9;

    private final Relaxation relaxation;
    private final Network network;
    private final double[] x;
    private final double[] cumulativeRates;
    private final SplittableRandom random;
    private final double settled;
    private final NodeSubproblem subproblem = new NodeSubproblem();
    private final Vector3 place = new Vector3();

    /** @param rates by node, in proportion to the probability that it is the next to wake */
    AsyncHuber(Relaxation relaxation, double[] start, double[] rates, SplittableRandom random) {
        this.relaxation = relaxation;
        this.random = random;
        network = relaxation.network;
        x = start.clone();
        cumulativeRates = rates.clone();
        for (int node = 1; node < rates.length; node++) {
            cumulativeRates[node] += cumulativeRates[node - 1];
        }
        settled = SETTLED * network.scale();
    }

    @Override
    public void round() {
        for (int turn = 0; turn < network.nodes; turn++) {
            wake(draw());
        }
    }

    @Override
    public double[] places() {
        return x;
    }

    int draw() {
        int found = Arrays.binarySearch(cumulativeRates, random.nextDouble(cumulativeRates[network.nodes - 1]));
        return found < 0 ? -found - 1 : found;
    }

    void wake(int node) {
        subproblem.clear();
        for (int link : network.linksOf[node]) {
            int peer = 3 * network.peer(link, node);
            subproblem.add(x[peer], x[peer + 1], x[peer + 2], network.range[link], relaxation.radius[link]);
        }
        place.set(x[3 * node], x[3 * node + 1], x[3 * node + 2]);
        subproblem.minimize(place, network.dimensions == 3, MOST_STEPS, settled);
        store(node);
        polish(node);
    }

    /**
     * A line search compares costs, and so goes blind when half the digits are right. A gradient step of one over the
     * Lipschitz constant always descends, and carries on from there.
     */
    private void polish(int node) {
        int[] links = network.linksOf[node];
        for (int link : links) {
            int peer = 3 * network.peer(link, node);
            double factor = relaxation.tension(x, link) / links.length;
            place.x -= factor * (x[3 * node] - x[peer]);
            place.y -= factor * (x[3 * node + 1] - x[peer + 1]);
            place.z -= factor * (x[3 * node + 2] - x[peer + 2]);
        }
        store(node);
    }

    private void store(int node) {
        x[3 * node] = place.x;
        x[3 * node + 1] = place.y;
        x[3 * node + 2] = place.z;
    }
}
