package io.rangeflow.solver;

import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;

/**
 * Gossip on the unrelaxed ranges: each node in turn takes a reweighted Gauss-Newton step against its peers. No step
 * raises the cost, but the cost is not convex, so where it ends depends on where it starts.
 */
final class Descent {
    /** Added to the normal matrix as a share of the total weight, so that a node with too few peers stays put. */
    private static final double DAMPING = 0.01;

    private static final int MOST_HALVINGS = 8;

    /** Enough for a lone node to reach the bottom of whichever basin it was put in. */
    private static final int STEPS_AFTER_JUMP = 10;

    /** A node changes basin for this gain in log-likelihood, or for half its cost: its peers have settled around it. */
    private static final double CLEAR_GAIN = 1;

    /** A smaller gain may be a difference in convergence between two equal mirror images. */
    private static final double LEAST_GAIN = 0.01;

    private final Network network;
    private final double[] x;
    private final Matrix3 normal = new Matrix3();
    private final Vector3 step = new Vector3();
    private final Vector3 place = new Vector3();
    private final Vector3 best = new Vector3();

    /** Moves {@code places} in place. */
    Descent(Network network, double[] places) {
        this.network = network;
        this.x = places;
    }

    /** Sweeps until no node moves by more than {@code settled} metres. */
    void settle(Misfit misfit, int mostSweeps, double settled) {
        for (int sweep = 0; sweep < mostSweeps; sweep++) {
            double farthest = 0;
            for (int node = 0; node < network.nodes; node++) {
                load(node);
                farthest = Math.max(farthest, step(node, misfit));
                store(node, place);
            }
            if (farthest <= settled) {
                return;
            }
        }
    }

    /**
     * Tries each node from a jump along each axis, and keeps a basin that is clearly better. That frees a
     * node from the wrong mirror image, and from the saddle between the two. Of equal basins, the lower wins.
     *
     * @return whether any node moved
     */
    boolean escape(Misfit misfit, double jump) {
        boolean moved = false;
        for (int node = 0; node < network.nodes; node++) {
            load(node);
            best.set(place);
            double now = costAt(node, misfit, place.x, place.y, place.z);
            double margin = Math.max(Math.min(CLEAR_GAIN, now / 2), LEAST_GAIN);
            double toBeat = now - margin;
            for (int way = 2 * network.dimensions - 1; way >= 0; way--) {
                load(node);
                double length = way % 2 == 0 ? jump : -jump;
                place.x += way / 2 == 0 ? length : 0;
                place.y += way / 2 == 1 ? length : 0;
                place.z += way / 2 == 2 ? length : 0;
                int steps = 0;
                while (steps < STEPS_AFTER_JUMP && step(node, misfit) > 0) {
                    steps++;
                }
                double cost = costAt(node, misfit, place.x, place.y, place.z);
                if (cost < toBeat) {
                    toBeat = cost - margin;
                    best.set(place);
                    moved = true;
                }
            }
            store(node, best);
        }
        return moved;
    }

    /** Moves {@link #place} downhill and returns how far. */
    private double step(int node, Misfit misfit) {
        double before = 0;
        double total = 0;
        normal.setDiagonal(0, 0, 0);
        step.set(0, 0, 0);
        for (int link : network.linksOf[node]) {
            int peer = 3 * network.peer(link, node);
            double dx = place.x - x[peer];
            double dy = place.y - x[peer + 1];
            double dz = place.z - x[peer + 2];
            double distance = Network.norm(dx, dy, dz);
            double residual = network.range[link] - distance;
            before += misfit.cost(link, residual);
            if (distance > 0) {
                double weight = misfit.weight(link, residual);
                double push = weight * residual / distance;
                normal.addOuter(weight / (distance * distance), dx, dy, dz);
                step.set(step.x + push * dx, step.y + push * dy, step.z + push * dz);
                total += weight;
            }
        }
        if (!(total > 0)) {
            return 0;
        }
        // Scaled to weight 1, since the weights of a node far from every range would underflow in the determinant.
        normal.blend(1 / total, 0, normal);
        normal.addDiagonal(DAMPING, DAMPING, DAMPING);
        normal.setInverse(normal);
        step.setProduct(normal, step);
        step.scale(1 / total);
        for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
            if (costAt(node, misfit, place.x + step.x, place.y + step.y, place.z + step.z) < before) {
                place.add(1, step);
                return step.length();
            }
            step.scale(0.5);
        }
        return 0;
    }

    private double costAt(int node, Misfit misfit, double atX, double atY, double atZ) {
        double cost = 0;
        for (int link : network.linksOf[node]) {
            int peer = 3 * network.peer(link, node);
            cost += misfit.cost(
                    link, network.range[link] - Network.norm(atX - x[peer], atY - x[peer + 1], atZ - x[peer + 2]));
        }
        return cost;
    }

    private void load(int node) {
        place.set(x[3 * node], x[3 * node + 1], x[3 * node + 2]);
    }

    private void store(int node, Vector3 value) {
        x[3 * node] = value.x;
        x[3 * node + 1] = value.y;
        x[3 * node + 2] = value.z;
    }
}
