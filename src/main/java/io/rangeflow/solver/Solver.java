package io.rangeflow.solver;

import io.rangeflow.model.Point;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Minimises the convex relaxation of a {@link Problem}, each connected component by itself. It needs no initial guess.
 * A solver is immutable, and gives the same answer to the same problem every time.
 */
public final class Solver {
    private static final double DEFAULT_TOLERANCE = 1e-4;

    /** The default budget is this many rounds over the number of links: well under a minute at any size. */
    private static final long DEFAULT_WORK = 200_000_000;

    private final boolean synchronous;
    private final Loss loss;
    private double tolerance = DEFAULT_TOLERANCE;
    private long maxRounds = -1;
    private long seed = 1;
    private Map<String, Point> start = Map.of();
    private Map<String, Double> rates = Map.of();

    private Solver(boolean synchronous, Loss loss) {
        this.synchronous = synchronous;
        this.loss = loss;
    }

    /** Algorithm 1: all nodes step together, and the cost converges as 1 / t^2. */
    public static Solver syncHuber(Loss loss) {
        return new Solver(true, loss);
    }

    /** Algorithm 2: nodes wake one at a time at random, and no update raises the cost. */
    public static Solver asyncHuber(Loss loss) {
        return new Solver(false, loss);
    }

    /** Stops when the cost is proven within this share of its minimum (default 1e-4). With 0 it spends its budget. */
    public Solver withTolerance(double relative) {
        if (!(relative >= 0 && relative < 1)) {
            throw new IllegalArgumentException("the tolerance must be at least 0 and below 1, not " + relative);
        }
        Solver changed = copy();
        changed.tolerance = relative;
        return changed;
    }

    /** The budget, in broadcasts a node (default 2e8 over the number of links). A round is one iteration of syncHuber. */
    public Solver withMaxRounds(long rounds) {
        if (rounds < 0) {
            throw new IllegalArgumentException("the number of rounds must be 0 or more, not " + rounds);
        }
        Solver changed = copy();
        changed.maxRounds = rounds;
        return changed;
    }

    /** Where nodes start. Any that are not named start at the centroid of their component's anchors. */
    public Solver withStart(Map<String, Point> positions) {
        Solver changed = copy();
        changed.start = Map.copyOf(positions);
        return changed;
    }

    /** Seeds the order in which asyncHuber's nodes wake. */
    public Solver withSeed(long value) {
        Solver changed = copy();
        changed.seed = value;
        return changed;
    }

    /**
     * How often asyncHuber's nodes wake: the probabilities of equation 22 are in proportion to these rates. Any node
     * that is not named has rate 1.
     */
    public Solver withActivation(Map<String, Double> ratesByNode) {
        ratesByNode.forEach((node, rate) -> {
            if (!(rate > 0 && Double.isFinite(rate))) {
                throw new IllegalArgumentException("node " + node + " needs a rate above 0, not " + rate);
            }
        });
        Solver changed = copy();
        changed.rates = Map.copyOf(ratesByNode);
        return changed;
    }

    public Solution solve(Problem problem) {
        Map<String, Point> positions = new LinkedHashMap<>();
        double lowerBound = 0;
        long rounds = 0;
        long broadcasts = 0;
        boolean converged = true;
        for (List<Link> links : Components.anchored(problem)) {
            Network network = new Network(problem, links);
            long budget = maxRounds < 0 ? DEFAULT_WORK / problem.links().size() : maxRounds;
            Minimization run = new Minimization(network, network.places(start), this::method, tolerance, budget);
            run.run(loss);
            positions.putAll(network.positions(run.places));
            lowerBound += run.lowerBound;
            rounds += run.rounds;
            broadcasts += run.rounds * network.nodes;
            converged &= run.converged;
        }
        double relaxedCost = problem.relaxedCost(loss, positions);
        return new Solution(
                positions,
                problem.nodes().stream()
                        .filter(id -> !positions.containsKey(id))
                        .toList(),
                relaxedCost,
                Math.min(lowerBound, relaxedCost),
                problem.cost(loss, positions),
                problem.sum(positions, (link, distance) -> loss.on(link).term(0, link.range())),
                synchronous ? rounds : broadcasts,
                broadcasts,
                converged);
    }

    private Method method(Relaxation relaxation, double[] from) {
        if (synchronous) {
            return new SyncHuber(relaxation, from);
        }
        Network network = relaxation.network;
        double[] byNode = network.ids.subList(0, network.nodes).stream()
                .mapToDouble(id -> rates.getOrDefault(id, 1.0))
                .toArray();
        return new AsyncHuber(relaxation, from, byNode, new SplittableRandom(seed));
    }

    private Solver copy() {
        Solver copy = new Solver(synchronous, loss);
        copy.tolerance = tolerance;
        copy.maxRounds = maxRounds;
        copy.seed = seed;
        copy.start = start;
        copy.rates = rates;
        return copy;
    }
}
