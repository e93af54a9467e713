package io.rangeflow.evaluation.experiments;

import io.rangeflow.model.Point;
import io.rangeflow.solver.Link;
import io.rangeflow.solver.Problem;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * One network drawn to the paper's description, with one draw of its noise: ten nodes in a square kilometre, an anchor
 * at each corner, and the nearest pairs of nodes linked until their average degree is 4.3. Errors are in metres.
 *
 * @param guess a random place in the square for each node, for the methods that need one
 */
record Trial(long seed, Problem problem, Map<String, Point> truth, Map<String, Point> guess) {
    static final String FAULTY = "n7";
    static final double SIGMA = 40;

    private static final double SIDE = 1000;
    private static final int NODES = 10;

    /** An average degree of 4.3 is 21.5 edges, so networks have 21 or 22 at random. */
    private static final int EDGES = 21;

    /** The paper does not say which nodes hear an anchor. At this reach, in metres, a node hears 1.5 on average. */
    private static final double ANCHOR_REACH = 700;

    /** The paper's network is uniquely localizable, for which every node needs at least three links. */
    private static final int LEAST_LINKS = 3;

    static Trial draw(long seed, Malfunction fault, double sigma) {
        Random random = new Random(seed);
        Map<String, Point> anchors = new LinkedHashMap<>();
        for (int corner = 0; corner < 4; corner++) {
            anchors.put("A" + (corner + 1), Point.of(corner < 2 ? 0 : SIDE, corner % 2 * SIDE));
        }
        Map<String, Point> truth;
        List<Link> exact;
        do {
            truth = scatter(random);
            exact = connect(truth, anchors, EDGES + random.nextInt(2));
        } while (!isLocalizable(exact, truth, anchors));

        List<Link> measured = new ArrayList<>();
        for (Link link : exact) {
            Malfunction applied = touches(link, FAULTY) ? fault : Malfunction.HEALTHY;
            measured.add(Link.of(link.node(), link.peer(), applied.read(link.range(), sigma, random)));
        }
        return new Trial(seed, new Problem(anchors, measured), truth, scatter(random));
    }

    /** The paper's error, {@code |x^ - x*| / n} over the stacked vector of all the nodes. */
    double stackedError(Map<String, Point> estimate) {
        return stacked(errors(estimate, true));
    }

    /** The same without node 7, as in the paper's comparisons of its distributed methods. */
    double healthyStackedError(Map<String, Point> estimate) {
        return stacked(errors(estimate, false));
    }

    /** The mean distance of the other nodes from their true places. About three times the stacked error. */
    double healthyMeanError(Map<String, Point> estimate) {
        return errors(estimate, false).stream()
                .mapToDouble(error -> error)
                .average()
                .orElseThrow();
    }

    private static double stacked(List<Double> errors) {
        return Math.sqrt(errors.stream().mapToDouble(error -> error * error).sum()) / errors.size();
    }

    /** A node that was given no position is scored at the centre of the square, so that dropping one never pays. */
    private List<Double> errors(Map<String, Point> estimate, boolean withFaulty) {
        return truth.entrySet().stream()
                .filter(node -> withFaulty || !node.getKey().equals(FAULTY))
                .map(node ->
                        node.getValue().distanceTo(estimate.getOrDefault(node.getKey(), Point.of(SIDE / 2, SIDE / 2))))
                .toList();
    }

    private static Map<String, Point> scatter(Random random) {
        Map<String, Point> places = new LinkedHashMap<>();
        IntStream.rangeClosed(1, NODES)
                .forEach(node -> places.put("n" + node, Point.of(random.nextDouble(SIDE), random.nextDouble(SIDE))));
        return places;
    }

    private static List<Link> connect(Map<String, Point> nodes, Map<String, Point> anchors, int edges) {
        List<Link> links = new ArrayList<>(pairs(nodes, nodes).stream()
                .filter(link -> link.node().compareTo(link.peer()) < 0)
                .sorted(Comparator.comparingDouble(Link::range))
                .limit(edges)
                .toList());
        pairs(nodes, anchors).stream()
                .filter(link -> link.range() <= ANCHOR_REACH)
                .forEach(links::add);
        return links;
    }

    private static List<Link> pairs(Map<String, Point> these, Map<String, Point> those) {
        List<Link> pairs = new ArrayList<>();
        these.forEach((node, here) -> those.forEach((peer, there) -> {
            if (!node.equals(peer)) {
                pairs.add(Link.of(node, peer, here.distanceTo(there)));
            }
        }));
        return pairs;
    }

    /** Necessary, not sufficient: enough links at every node, and every anchor heard, even without node 7. */
    private static boolean isLocalizable(List<Link> links, Map<String, Point> nodes, Map<String, Point> anchors) {
        List<Link> healthy =
                links.stream().filter(link -> !touches(link, FAULTY)).toList();
        return nodes.keySet().stream()
                        .allMatch(node -> count(node.equals(FAULTY) ? links : healthy, node) >= LEAST_LINKS)
                && anchors.keySet().stream().allMatch(anchor -> count(healthy, anchor) > 0);
    }

    private static long count(List<Link> links, String id) {
        return links.stream().filter(link -> touches(link, id)).count();
    }

    private static boolean touches(Link link, String id) {
        return link.node().equals(id) || link.peer().equals(id);
    }
}
