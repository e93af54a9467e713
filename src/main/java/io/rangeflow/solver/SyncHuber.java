package io.rangeflow.solver;

import io.rangeflow.solver.internal.NodeSubproblem;
import java.util.Arrays;

/**
 * Algorithm 1: Nesterov's projected gradient method on F(x, y, w) of equation 15, with the fixed step 1 / L_F.
 *
 * <p>The paper's y (between nodes) and w (to anchors) obey the same rule, so both are {@link #y} here, one vector a
 * link. The paper has each end of an edge keep its own copy, with {@code y_ji = -y_ij}; one is enough in one process.
 */
final class SyncHuber implements Method {
    private final Network network;
    private final double[] radius;
    private final double step;
    private final double[] x;
    private final double[] previousX;
    private final double[] xi;
    private final double[] y;
    private final double[] previousY;
    private long t;

    SyncHuber(Relaxation relaxation, double[] start) {
        network = relaxation.network;
        radius = relaxation.radius;
        step = 1.0 / lipschitz(network);
        x = start.clone();
        previousX = start.clone();
        xi = start.clone();
        y = new double[3 * radius.length];
        for (int link = 0; link < radius.length; link++) {
            int a = 3 * network.from[link];
            int b = 3 * network.to[link];
            project(link, x[a] - x[b], x[a + 1] - x[b + 1], x[a + 2] - x[b + 2]);
        }
        previousY = y.clone();
    }

    /** Equation 21: {@code L_F = 2 + 2 (most neighbours of a node) + (most anchors of a node)}. */
    static int lipschitz(Network network) {
        int neighbours = 0;
        int anchors = 0;
        for (int[] links : network.linksOf) {
            int toNodes = (int) Arrays.stream(links)
                    .filter(link -> Math.max(network.from[link], network.to[link]) < network.nodes)
                    .count();
            neighbours = Math.max(neighbours, toNodes);
            anchors = Math.max(anchors, links.length - toNodes);
        }
        return 2 + 2 * neighbours + anchors;
    }

    /** One iteration: every node extrapolates, broadcasts xi, and steps. */
    @Override
    public void round() {
        t++;
        double momentum = (t - 2.0) / (t + 1.0);
        for (int at = 0; at < 3 * network.nodes; at++) {
            xi[at] = x[at] + momentum * (x[at] - previousX[at]);
            previousX[at] = x[at];
            x[at] = xi[at];
        }
        for (int link = 0; link < radius.length; link++) {
            int a = 3 * network.from[link];
            int b = 3 * network.to[link];
            double upsilonX = extrapolateY(3 * link, momentum);
            double upsilonY = extrapolateY(3 * link + 1, momentum);
            double upsilonZ = extrapolateY(3 * link + 2, momentum);
            // P_R(xi_i - xi_j - upsilon_ij) / L_F, which is this link's share of G / L_F at both of its ends.
            double dx = xi[a] - xi[b] - upsilonX;
            double dy = xi[a + 1] - xi[b + 1] - upsilonY;
            double dz = xi[a + 2] - xi[b + 2] - upsilonZ;
            double share = step * shrink(dx, dy, dz, radius[link]);
            project(link, upsilonX + share * dx, upsilonY + share * dy, upsilonZ + share * dz);
            move(a, -share, dx, dy, dz);
            move(b, share, dx, dy, dz);
        }
    }

    @Override
    public double[] places() {
        return x;
    }

    /** The variables y and w, three numbers a link. Not a copy. */
    double[] linkVariables() {
        return y;
    }

    /** F(x, y, w), for which the paper's rate holds. It is never below f(x). */
    double liftedCost() {
        double cost = 0;
        for (int link = 0; link < radius.length; link++) {
            int a = 3 * network.from[link];
            int b = 3 * network.to[link];
            int at = 3 * link;
            double length =
                    Network.norm(x[a] - x[b] - y[at], x[a + 1] - x[b + 1] - y[at + 1], x[a + 2] - x[b + 2] - y[at + 2]);
            cost += NodeSubproblem.term(length, 0, radius[link]);
        }
        return cost;
    }

    private double extrapolateY(int at, double momentum) {
        double upsilon = y[at] + momentum * (y[at] - previousY[at]);
        previousY[at] = y[at];
        return upsilon;
    }

    /** Sets the link's y to the nearest point of the ball whose radius is its range. */
    private void project(int link, double vx, double vy, double vz) {
        double factor = shrink(vx, vy, vz, network.range[link]);
        y[3 * link] = factor * vx;
        y[3 * link + 1] = factor * vy;
        y[3 * link + 2] = factor * vz;
    }

    private void move(int at, double factor, double dx, double dy, double dz) {
        if (at < 3 * network.nodes) {
            x[at] += factor * dx;
            x[at + 1] += factor * dy;
            x[at + 2] += factor * dz;
        }
    }

    /** The projection onto a ball around the origin multiplies a vector by this. */
    private static double shrink(double vx, double vy, double vz, double ball) {
        double squared = vx * vx + vy * vy + vz * vz;
        return squared > ball * ball ? ball / Math.sqrt(squared) : 1;
    }
}
