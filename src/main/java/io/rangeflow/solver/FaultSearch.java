package io.rangeflow.solver;

import io.rangeflow.model.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Finds the nodes that the network is better off without. Residuals alone mislead: a node that reads short drags its
 * neighbours to itself, and then their healthy links look wrong. So each suspect is tried: its surroundings are solved
 * afresh without it, and it is left out if that makes the ranges more probable.
 */
final class FaultSearch {
    /** The prior odds against any one node being faulty. */
    private static final double ODDS_AGAINST = 50;

    /** This many of the worst-fitting nodes are always tried, since a fault can pass for a high noise level. */
    private static final int ALWAYS_TRIED = 12;

    /** Any other node is tried if this share of its links are outliers. */
    private static final double SUSPECT_SHARE = 1 / 3.0;

    /** How far from a suspect nodes may move in its trial. Holding the rest keeps the search linear in the links. */
    private static final int HOPS = 2;

    /** A trial's relaxation only has to find the right basin. */
    private static final int TRIAL_ROUNDS = 300;

    /** From no start at all, it needs more. */
    private static final int FRESH_ROUNDS = 3000;

    /** Its Huber radius, as a share of the median range: the paper's 80 m on ranges of 400 m. */
    private static final double TRIAL_RADIUS = 0.2;

    /** Each pass leaves out at most one node of a neighbourhood. More faults than this in one are past saving. */
    private static final int MOST_PASSES = 8;

    final Set<String> faulty = new LinkedHashSet<>();
    private final double givenSigma;
    private final double span;
    private Problem problem;
    private RobustFit fit;

    /** @param givenSigma 0 to learn it */
    FaultSearch(Problem problem, Map<String, Point> start, double givenSigma) {
        this.problem = problem;
        this.givenSigma = givenSigma;
        span = RobustFit.span(problem);
        fit = new RobustFit(problem, start, span, givenSigma).improve();
    }

    RobustFit run() {
        int passes = 0;
        while (passes < MOST_PASSES && leaveOutTheWorst()) {
            passes++;
        }
        // A fold that a faulty node caused can outlast it. The relaxation of what is left has no folds.
        RobustFit fresh = new RobustFit(problem, relax(problem, Map.of(), FRESH_ROUNDS), span, givenSigma).improve();
        return fresh.evidence() > fit.evidence() ? fresh : fit;
    }

    private boolean leaveOutTheWorst() {
        Map<String, Point> positions = fit.positions();
        List<Trial> convictions = suspects().stream()
                .map(node -> tryWithout(node, positions))
                .filter(trial -> trial.gain() > Math.log(ODDS_AGAINST))
                .sorted(Comparator.comparingDouble(Trial::gain).reversed())
                .toList();
        Map<String, Point> next = new HashMap<>(positions);
        Set<String> moved = new HashSet<>();
        for (Trial trial : convictions) {
            if (!moved.contains(trial.node())) {
                faulty.add(trial.node());
                moved.addAll(trial.positions().keySet());
                next.putAll(trial.positions());
            }
        }
        if (convictions.isEmpty()) {
            return false;
        }
        problem = problem.without(faulty);
        fit = new RobustFit(problem, next, span, givenSigma).improve();
        return true;
    }

    private List<Integer> suspects() {
        double[] shares = IntStream.range(0, fit.network.nodes)
                .mapToDouble(fit::outlierShare)
                .toArray();
        long suspect =
                Arrays.stream(shares).filter(share -> share >= SUSPECT_SHARE).count();
        return IntStream.range(0, shares.length)
                .boxed()
                .sorted(Comparator.comparingDouble(node -> -shares[node]))
                .limit(Math.max(suspect, ALWAYS_TRIED))
                .toList();
    }

    private Trial tryWithout(int node, Map<String, Point> positions) {
        Network network = fit.network;
        String id = network.ids.get(node);
        Set<Integer> free = around(node);
        // Where the surroundings are most of the network, the fault may have spoilt the noise level too.
        boolean whole = 2 * free.size() >= network.nodes;
        Problem with = whole ? problem : holdingAllBut(free, positions);
        double sigma = whole ? givenSigma : fit.sigma();

        RobustFit after = afresh(with.without(Set.of(id)), positions, sigma);
        double gain = after.evidence() - new RobustFit(with, positions, span, fit.sigma()).evidence();
        if (gain > Math.log(ODDS_AGAINST)) {
            // The gain may come from a better basin, not from the suspect's absence. Let it back in there and see.
            Map<String, Point> rejoined = rejoin(with, after.positions());
            gain = Math.min(
                    gain,
                    after.evidence()
                            - new RobustFit(with, rejoined, span, sigma)
                                    .improve()
                                    .evidence());
        }
        return new Trial(id, gain, after.positions());
    }

    private RobustFit afresh(Problem part, Map<String, Point> positions, double sigma) {
        return new RobustFit(part, relax(part, positions, TRIAL_ROUNDS), span, sigma).improve();
    }

    private Map<String, Point> rejoin(Problem with, Map<String, Point> others) {
        Map<String, Point> held = new HashMap<>(with.anchors());
        held.putAll(others);
        Map<String, Point> positions = new HashMap<>(others);
        positions.putAll(relax(new Problem(held, with.links()), Map.of(), TRIAL_ROUNDS));
        return positions;
    }

    private Map<String, Point> relax(Problem part, Map<String, Point> start, int rounds) {
        return Solver.syncHuber(Loss.huber(TRIAL_RADIUS * fit.network.scale()))
                .withStart(start)
                .withMaxRounds(rounds)
                .solve(part)
                .positions();
    }

    private Set<Integer> around(int node) {
        Network network = fit.network;
        Set<Integer> found = new TreeSet<>(Set.of(node));
        for (int hop = 0; hop < HOPS; hop++) {
            for (int inner : new ArrayList<>(found)) {
                Arrays.stream(network.linksOf[inner])
                        .map(link -> network.peer(link, inner))
                        .filter(peer -> peer < network.nodes)
                        .forEach(found::add);
            }
        }
        return found;
    }

    /** The links of the free nodes, with every other device that they reach as an anchor. */
    private Problem holdingAllBut(Set<Integer> free, Map<String, Point> positions) {
        Network network = fit.network;
        Set<Integer> links = new TreeSet<>();
        Map<String, Point> held = new HashMap<>();
        for (int node : free) {
            for (int link : network.linksOf[node]) {
                links.add(link);
                int peer = network.peer(link, node);
                if (!free.contains(peer)) {
                    String id = network.ids.get(peer);
                    held.put(id, (peer < network.nodes ? positions : problem.anchors()).get(id));
                }
            }
        }
        return new Problem(held, links.stream().map(network.links::get).toList());
    }

    private record Trial(String node, double gain, Map<String, Point> positions) {}
}
