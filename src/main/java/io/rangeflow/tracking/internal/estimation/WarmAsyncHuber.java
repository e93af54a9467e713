package io.rangeflow.tracking.internal.estimation;

import io.rangeflow.solver.internal.NodeSubproblem;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.solver.internal.lateration.HeightPrior;
import io.rangeflow.tracking.internal.calibration.Calibration;
import io.rangeflow.tracking.internal.state.Device;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Space;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * asyncHuber (Algorithm 2) on the links heard lately, warm-started from the stored iterates. The nodes that have a range
 * in the window wake in a seeded random order. The same gossip tells each node whether it is tied to an anchor.
 */
final class WarmAsyncHuber {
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

    private final NodeSubproblem subproblem = new NodeSubproblem();
    private final Vector3 place = new Vector3();

    private final List<Node> restless = new ArrayList<>();
    private final Random order = new Random(0);
    private final Calibration calibration;
    private final Heights heights;

    private long updates;

    private double activation;

    WarmAsyncHuber(Calibration calibration, Heights heights) {
        this.calibration = calibration;
        this.heights = heights;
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
        sweep(awake, end, space, MOST_SWEEPS, MOST_NEWTON_STEPS);
        for (int k = 0; shared && k < awake.size(); k++) {
            Device device = awake.get(k).device;
            if (!Double.isNaN(before[3 * k])) {
                device.iterateInto(place);
                place.set(
                        place.x + (1 - SHARED_STEP) * (before[3 * k] - place.x),
                        place.y + (1 - SHARED_STEP) * (before[3 * k + 1] - place.y),
                        place.z + (1 - SHARED_STEP) * (before[3 * k + 2] - place.z));
                device.setIterate(place);
            }
        }
    }

    /** Gossips among the nodes that need a starting point. The others may wake once, in {@link #keepUp}. */
    void start(List<Node> unplaced, int awake, long end, Space space) {
        updates = 0;

        activation = Math.max(LEAST_ACTIVATION, (double) ALWAYS_ACTIVE / awake);
        sweep(unplaced, end, space, MOST_STARTING_SWEEPS, MOST_STARTING_NEWTON_STEPS);
    }

    /** One Newton step, which keeps the iterate of a node that is being tracked warm for the day that it is lost. */
    void keepUp(Node node, Space space) {
        if (activation >= 1 || !node.isAnchored() || order.nextFloat() < activation) {
            wake(node, space, 1);
        }
    }

    private void sweep(List<Node> nodes, long seed, Space space, int mostSweeps, int mostSteps) {
        restless.clear();
        restless.addAll(nodes);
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

        subproblem.clear();
        place.set(0, 0, 0);
        for (int k = 0; k < node.links.size(); k++) {
            Device peer = node.links.peer(k);
            if (peer.hasIterate && peer.fault == null) {
                device.tieTo(peer, node.links.time(k));
                double radius = RADIUS_SIGMAS * calibration.sigma(node, peer, node.links.sigma(k));
                double range = Math.max(calibration.correct(node.links.range(k)), 0);
                // A time difference has no convex relaxation of this kind, so it only says which anchors are near.
                if (node.links.reference(k) == null) {
                    subproblem.add(peer.iterateX, peer.iterateY, peer.iterateZ, range, radius);
                }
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
        HeightPrior height = heights.given(node, space);
        space.region.clamp(place, height);
        double tolerance = TOLERANCE_SIGMAS * calibration.sigma();
        subproblem.minimize(place, height.isFree(), mostSteps, tolerance);
        space.region.clamp(place, height);
        news |= place.distanceTo(device.iterateX, device.iterateY, device.iterateZ) > tolerance;
        device.setIterate(place);
        return news;
    }

    private static boolean hasPeerElsewhere(Node node) {
        for (int k = 0; k < node.links.size(); k++) {
            Device peer = node.links.peer(k);
            if (!peer.own && peer.anchor == null) {
                return true;
            }
        }
        return false;
    }
}
