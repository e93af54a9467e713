package io.rangeflow.tracking.internal;

import io.rangeflow.solver.internal.NodeSubproblem;
import io.rangeflow.solver.internal.Vector3;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * asyncHuber (Algorithm 2) on the links heard lately, warm-started from the stored iterates. The nodes that have a range
 * in the window wake in a seeded random order. The same gossip tells each node whether it is tied to an anchor.
 */
final class Relaxation {
    /** The Huber radius in standard deviations of the noise, as in the paper's experiments. */
    private static final double RADIUS_SIGMAS = 2;

    /** A node has settled when it moves by less than this many standard deviations of the noise. */
    private static final double TOLERANCE_SIGMAS = 1e-3;

    private static final int MOST_SWEEPS = 200;
    private static final int MOST_NEWTON_STEPS = 10;

    /** The same two budgets when the iterate is only a starting point for the search. */
    private static final int MOST_STARTING_SWEEPS = 20;

    private static final int MOST_STARTING_NEWTON_STEPS = 3;

    /**
     * The share of a window's move that is kept when peers in other shards move at the same time. The proof has one
     * node move at a time; each link has two ends, so with half steps simultaneous moves cannot raise the cost.
     */
    private static final double SHARED_STEP = 0.5;

    /** The probability that a tracked node wakes in a window: at least this, and enough to wake this many. */
    private static final double LEAST_ACTIVATION = 0.125;

    private static final int ALWAYS_ACTIVE = 32;

    /** In {@link #converge}: the added radius and the tolerance, as shares of a range, and the over-relaxation. */
    private static final double ROUGH_RADIUS = 0.2;

    private static final double ROUGH_TOLERANCE = 5e-4;
    private static final double ROUGH_OVERSTEP = 1.7;

    private final NodeSubproblem subproblem = new NodeSubproblem();
    private final Vector3 place = new Vector3();
    private final Vector3 previous = new Vector3();
    private final List<Node> restless = new ArrayList<>();
    private final Random order = new Random(0);
    private final Calibration calibration;
    private final Noise noise;
    private long updates;
    private boolean rough;
    private double activation;

    Relaxation(Learnt learnt) {
        calibration = learnt.calibration();
        noise = learnt.noise();
    }

    /** How many times a node woke in the latest window. */
    long updates() {
        return updates;
    }

    /** Runs to convergence, for when the iterates are the result. */
    void solve(List<Node> awake, long end, Space space) {
        updates = 0;
        double[] before = new double[3 * awake.size()];
        boolean shared = false;
        for (int k = 0; k < awake.size(); k++) {
            Node node = awake.get(k);
            before[3 * k] = node.device.hasIterate ? node.device.iterateX : Double.NaN;
            before[3 * k + 1] = node.device.iterateY;
            before[3 * k + 2] = node.device.iterateZ;
            shared |= hasPeerElsewhere(node);
        }
        restless.clear();
        restless.addAll(awake);
        sweep(end, space, MOST_SWEEPS, MOST_NEWTON_STEPS);
        for (int k = 0; shared && k < awake.size(); k++) {
            Device device = awake.get(k).device;
            if (!Double.isNaN(before[3 * k])) {
                device.iterateX += (1 - SHARED_STEP) * (before[3 * k] - device.iterateX);
                device.iterateY += (1 - SHARED_STEP) * (before[3 * k + 1] - device.iterateY);
                device.iterateZ += (1 - SHARED_STEP) * (before[3 * k + 2] - device.iterateZ);
            }
        }
    }

    /** Gossips among the nodes that need a starting point. The others may wake once, in {@link #keepUp}. */
    void start(List<Node> unplaced, int awake, long end, Space space) {
        updates = 0;
        restless.clear();
        restless.addAll(unplaced);
        activation = Math.max(LEAST_ACTIVATION, (double) ALWAYS_ACTIVE / awake);
        sweep(end, space, MOST_STARTING_SWEEPS, MOST_STARTING_NEWTON_STEPS);
    }

    /**
     * Runs until a group's iterates are good enough to start from, however many hops lie between it and its anchors.
     * A Huber radius near the noise makes the cost almost the absolute one, on which gossip crawls, so it is widened.
     */
    void converge(List<Node> group, int mostSweeps, long seed, Space space) {
        restless.clear();
        restless.addAll(group);
        rough = true;
        sweep(seed, space, mostSweeps, 1);
        rough = false;
    }

    /** One Newton step, which keeps the iterate of a node that is being tracked warm for the day that it is lost. */
    void keepUp(Node node, Space space) {
        if (activation >= 1 || !node.isAnchored() || order.nextFloat() < activation) {
            wake(node, space, 1);
        }
    }

    private void sweep(long seed, Space space, int mostSweeps, int mostSteps) {
        order.setSeed(seed);
        boolean moving = !restless.isEmpty();
        for (int sweep = 0; moving && sweep < mostSweeps; sweep++) {
            Collections.shuffle(restless, order);
            moving = false;
            for (Node node : restless) {
                moving |= wake(node, space, mostSteps);
            }
        }
    }

    /** Returns whether the node has news for its peers. */
    private boolean wake(Node node, Space space, int mostSteps) {
        updates++;
        Device device = node.device;
        long anchoredAt = device.anchoredAt;
        int peers = 0;
        double sum = 0;
        subproblem.clear();
        place.set(0, 0, 0);
        for (int k = 0; k < node.links.size(); k++) {
            Link link = node.links.get(k);
            Device peer = link.peer;
            if (peer.hasIterate && !peer.faulty) {
                device.tieTo(peer, link.time);
                double sigma = link.sigma > 0 ? link.sigma : noise.sigma();
                double range = Math.max(calibration.correct(link.range), 0);
                subproblem.add(
                        peer.iterateX,
                        peer.iterateY,
                        peer.iterateZ,
                        range,
                        RADIUS_SIGMAS * sigma + (rough ? ROUGH_RADIUS * range : 0));
                sum += range;
                place.set(place.x + peer.iterateX, place.y + peer.iterateY, place.z + peer.iterateZ);
                peers++;
            }
        }
        if (peers == 0) {
            return false;
        }
        boolean news = !device.hasIterate || device.anchoredAt > anchoredAt;
        if (device.hasIterate) {
            device.iterateInto(place);
        } else {
            place.scale(1.0 / peers);
        }
        space.clamp(place);
        double tolerance = TOLERANCE_SIGMAS * noise.sigma();
        subproblem.minimize(place, space.heightIsFree, mostSteps, tolerance);
        if (rough) {
            tolerance = ROUGH_TOLERANCE * sum / peers;
            device.iterateInto(previous);
            previous.setDifference(place, previous);
            place.add(ROUGH_OVERSTEP - 1, previous);
        }
        space.clamp(place);
        news |= place.distanceTo(device.iterateX, device.iterateY, device.iterateZ) > tolerance;
        device.setIterate(place);
        return news;
    }

    private static boolean hasPeerElsewhere(Node node) {
        for (int k = 0; k < node.links.size(); k++) {
            Device peer = node.links.get(k).peer;
            if (!peer.own && peer.anchor == null) {
                return true;
            }
        }
        return false;
    }
}
