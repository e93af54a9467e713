package io.rangeflow.solver;

import io.rangeflow.model.Fault;
import io.rangeflow.model.Point;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Goes on where the paper stops, from a {@link Solution} to the unrelaxed ranges. The relaxation pulls nodes inward and
 * gives way to a range that reads short; fitting the ranges themselves, with the tracker's loss, cures both.
 */
public final class Refiner {
    private static final int MOST_SWEEPS = 2000;

    /** A sweep that moves no node by this share of the median range has settled. */
    private static final double SETTLED = 1e-6;

    private Refiner() {}

    /** Fits the ranges robustly from {@code start}, learns their noise level, and leaves out faulty nodes. */
    public static Refinement refine(Problem problem, Map<String, Point> start) {
        return search(problem, start, 0);
    }

    /** The same, for ranges whose noise has a known standard deviation in metres. */
    public static Refinement refine(Problem problem, Map<String, Point> start, double sigma) {
        if (!(sigma > 0 && sigma <= Problem.MAX_METRES)) {
            throw new IllegalArgumentException("sigma must be a number of metres above 0, not " + sigma);
        }
        return search(problem, start, sigma);
    }

    /** A local minimum of the paper's nonconvex cost g, downhill from {@code start}. No node is left out. */
    public static Map<String, Point> descend(Problem problem, Loss loss, Map<String, Point> start) {
        Network network = Network.anchoredPart(problem);
        double[] places = network.places(start);
        new Descent(network, places)
                .settle(new Misfit.Unrelaxed(network, loss), MOST_SWEEPS, SETTLED * network.scale());
        return network.positions(places);
    }

    private static Refinement search(Problem problem, Map<String, Point> start, double sigma) {
        FaultSearch search = new FaultSearch(problem, start, sigma);
        RobustFit fit = search.run();
        Map<String, Point> known = new HashMap<>(problem.anchors());
        known.putAll(fit.positions());
        List<Fault> faults = search.faulty.stream()
                .map(node -> new Fault(node, false, kind(node, problem, known)))
                .toList();
        return new Refinement(fit.positions(), faults, fit.sigma());
    }

    /** Places the node by least squares. Its ranges are biased if their mean residual exceeds their scatter. */
    private static Fault.Kind kind(String node, Problem problem, Map<String, Point> known) {
        Problem alone = new Problem(
                known,
                problem.links().stream()
                        .filter(link -> link.node().equals(node) || link.peer().equals(node))
                        .toList());
        Map<String, Point> place = new HashMap<>(descend(alone, Loss.quadratic(), Map.of()));
        place.keySet().retainAll(List.of(node));
        double count = alone.sum(place, (link, distance) -> 1);
        double mean = alone.sum(place, (link, distance) -> link.range() - distance) / count;
        double variance = 2 * alone.cost(Loss.quadratic(), place) / count - mean * mean;
        if (!(mean * mean > variance)) {
            return Fault.Kind.NOISY;
        }
        return mean < 0 ? Fault.Kind.SHORT : Fault.Kind.LONG;
    }
}
