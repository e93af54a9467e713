package io.rangeflow.solver.internal;

import java.util.Arrays;

/**
 * What a node solves when it wakes in asyncHuber (Algorithm 2, step 6): the relaxed Huber cost of its own links, with
 * its peers held where they are.
 *
 * <p>It departs from the paper in three ways. Every link has weight 1/2, where the paper gives neighbours 1/4: the
 * convergence proof minimises the whole cost over one node's block, in which each edge counts in full, and 1/4 has a
 * different fixed point. The variables y and w are eliminated in closed form. What remains has two or three unknowns,
 * so Newton's method with a line search replaces Nesterov's.
 *
 * <p>One instance serves any number of nodes in turn, and allocates nothing once it has grown.
 */
public final class NodeSubproblem {
    private static final int X = 0;
    private static final int Y = 1;
    private static final int Z = 2;
    private static final int RANGE = 3;
    private static final int RADIUS = 4;
    private static final int STRIDE = 5;

    /** A Newton step that still raises the cost at 2^-40 of its length is rounding noise. */
    private static final int MOST_HALVINGS = 40;

    /** Added to the Hessian's diagonal, relative to its trace, for the directions in which the cost is flat. */
    private static final double RIDGE = 1e-6;

    private final Matrix3 hessian = new Matrix3();
    private final Vector3 step = new Vector3();
    private double[] links = new double[16 * STRIDE];
    private int end;

    /** Slope of the relaxed Huber term: zero inside the measured ball, at most {@code radius} outside it. */
    public static double pull(double distance, double range, double radius) {
        double excess = distance - range;
        return excess <= 0 ? 0 : excess < radius ? excess : radius;
    }

    /** One term of f: {@code h_R(max(distance - range, 0)) / 2}. */
    public static double term(double distance, double range, double radius) {
        double pull = pull(distance, range, radius);
        return pull * (distance - range - pull / 2);
    }

    /** Forgets the links, ready for the next node. */
    public void clear() {
        end = 0;
    }

    /** Adds a link to a peer. An infinite Huber {@code radius} gives the quadratic loss. */
    public void add(double x, double y, double z, double range, double radius) {
        if (end == links.length) {
            links = Arrays.copyOf(links, 2 * end);
        }
        links[end + X] = x;
        links[end + Y] = y;
        links[end + Z] = z;
        links[end + RANGE] = range;
        links[end + RADIUS] = radius;
        end += STRIDE;
    }

    /**
     * Moves {@code position} downhill, never raising the cost.
     *
     * @param heightIsFree false holds z where it is
     * @param tolerance it stops after a step shorter than this many metres
     * @return by how much the cost fell
     */
    public double minimize(Vector3 position, boolean heightIsFree, int mostSteps, double tolerance) {
        double fall = 0;
        for (int taken = 0; taken < mostSteps; taken++) {
            double before = newtonStep(position, heightIsFree);
            if (before == 0) {
                break;
            }
            double after = costAt(position.x + step.x, position.y + step.y, position.z + step.z);
            for (int halvings = 0; !(after < before); halvings++) {
                step.scale(0.5);
                if (halvings == MOST_HALVINGS || !(step.length() > tolerance)) {
                    return fall;
                }
                after = costAt(position.x + step.x, position.y + step.y, position.z + step.z);
            }
            position.add(1, step);
            fall += before - after;
            if (step.length() <= tolerance) {
                break;
            }
        }
        return fall;
    }

    public double costAt(double x, double y, double z) {
        double cost = 0;
        for (int at = 0; at < end; at += STRIDE) {
            double dx = x - links[at + X];
            double dy = y - links[at + Y];
            double dz = z - links[at + Z];
            double squared = dx * dx + dy * dy + dz * dz;
            double range = links[at + RANGE];
            if (squared > range * range) {
                cost += term(Math.sqrt(squared), range, links[at + RADIUS]);
            }
        }
        return cost;
    }

    /** Sets {@link #step} and returns the cost at {@code position}. */
    private double newtonStep(Vector3 position, boolean heightIsFree) {
        double cost = 0;
        double sideways = 0;
        hessian.setDiagonal(0, 0, 0);
        step.set(0, 0, 0);
        for (int at = 0; at < end; at += STRIDE) {
            double dx = position.x - links[at + X];
            double dy = position.y - links[at + Y];
            double dz = position.z - links[at + Z];
            double squared = dx * dx + dy * dy + dz * dz;
            double range = links[at + RANGE];
            if (squared <= range * range) {
                continue;
            }
            double distance = Math.sqrt(squared);
            double pull = pull(distance, range, links[at + RADIUS]);
            if (pull == 0) {
                continue;
            }
            cost += pull * (distance - range - pull / 2);
            // Across the link the curvature is pull / distance. Along it the true curvature is 0 past the Huber knee;
            // pull / excess is that of the parabola which touches the term from above, and keeps the step finite.
            double across = pull / distance;
            hessian.addOuter((pull / (distance - range) - across) / squared, dx, dy, dz);
            sideways += across;
            step.set(step.x - across * dx, step.y - across * dy, step.z - across * dz);
        }
        if (cost > 0) {
            sideways += RIDGE * (hessian.trace() + sideways);
            hessian.addDiagonal(sideways, sideways, sideways);
            if (!heightIsFree) {
                hessian.isolateZ(1);
                step.z = 0;
            }
            hessian.setInverse(hessian);
            step.setProduct(hessian, step);
        }
        return cost;
    }
}
