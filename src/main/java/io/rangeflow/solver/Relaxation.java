package io.rangeflow.solver;

import io.rangeflow.solver.internal.NodeSubproblem;
import java.util.Arrays;

/** The convex cost f of equation 4 over one network. An infinite radius makes a link's loss quadratic. */
final class Relaxation {
    final Network network;

    /** By link: the Huber radius. */
    final double[] radius;

    Relaxation(Network network, Loss loss) {
        this.network = network;
        radius = network.links.stream()
                .mapToDouble(
                        link -> loss.on(link) instanceof Loss.Huber huber ? huber.radius() : Double.POSITIVE_INFINITY)
                .toArray();
    }

    /** The same radius on every link, whatever their own. */
    Relaxation(Network network, double radius) {
        this.network = network;
        this.radius = new double[network.range.length];
        Arrays.fill(this.radius, radius);
    }

    double cost(double[] places) {
        double cost = 0;
        for (int link = 0; link < radius.length; link++) {
            cost += NodeSubproblem.term(network.distance(places, link), network.range[link], radius[link]);
        }
        return cost;
    }

    /** Equation 18 with y and w at their optimum. The entries of the anchors are to be ignored. */
    double[] gradient(double[] places) {
        double[] gradient = new double[places.length];
        for (int link = 0; link < radius.length; link++) {
            double tension = tension(places, link);
            for (int axis = 0; axis < 3; axis++) {
                int a = 3 * network.from[link] + axis;
                int b = 3 * network.to[link] + axis;
                gradient[a] += tension * (places[a] - places[b]);
                gradient[b] -= tension * (places[a] - places[b]);
            }
        }
        return gradient;
    }

    /** A link's gradient at one end is this times the vector from the other end. */
    double tension(double[] places, int link) {
        double distance = network.distance(places, link);
        double pull = NodeSubproblem.pull(distance, network.range[link], radius[link]);
        return pull == 0 ? 0 : pull / distance;
    }

    /**
     * The most by which {@link #cost} can exceed its minimum. This is not in the paper, which leaves stopping open.
     *
     * <p>Projecting every node onto the anchors' bounding box lengthens no link, so some minimiser lies in that box.
     * And f, being convex, lies above its tangent plane, whose lowest point over the box is found axis by axis.
     */
    double mostToGain(double[] places) {
        double[] gradient = gradient(places);
        double gain = 0;
        for (int axis = 0; axis < 3; axis++) {
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            for (int at = 3 * network.nodes + axis; at < places.length; at += 3) {
                low = Math.min(low, places[at]);
                high = Math.max(high, places[at]);
            }
            for (int at = axis; at < 3 * network.nodes; at += 3) {
                gain += gradient[at] * (places[at] - (gradient[at] > 0 ? low : high));
            }
        }
        return gain;
    }
}
