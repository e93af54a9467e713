package io.rangeflow.evaluation.experiments;

import io.rangeflow.evaluation.experiments.Study.Findings;
import io.rangeflow.model.Point;
import io.rangeflow.solver.Link;
import io.rangeflow.solver.Loss;
import io.rangeflow.solver.Problem;
import io.rangeflow.solver.Solution;
import io.rangeflow.solver.Solver;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** The paper's Table I: one node on a line, three anchors and one wild range. Lengths are in the paper's units. */
final class GapExperiment {
    private static final double NODE = 3;

    /** The paper does not give them. These have about its a priori bounds. */
    private static final double[] ANCHORS = {1.5, 4, 5};

    private static final double SIGMA = 0.04;
    private static final double OUTLIER_SIGMA = 4;
    private static final double GRID_STEP = 1e-3;

    private GapExperiment() {}

    static Findings run(Study study) {
        Random random = new Random(study.seed());
        List<Problem> problems =
                Stream.generate(() -> draw(random)).limit(study.size()).toList();
        Table table = new Table(
                "gap",
                "Mean optimality gap of one node on a line, and its two bounds",
                "loss",
                "g* - f*",
                "a posteriori",
                "a priori");
        Study.losses().forEach((name, inMetres) -> {
            Loss loss = inMetres instanceof Loss.Huber ? Loss.huber(2 * SIGMA) : inMetres;
            List<Solution> solutions =
                    problems.stream().map(Solver.syncHuber(loss)::solve).toList();
            table.add(
                    name,
                    Sample.of(problems, problem -> leastCost(problem, loss))
                            .minus(Sample.of(solutions, Solution::relaxedCost))
                            .mean(),
                    Sample.of(solutions, Solution::aPosterioriGap).mean(),
                    Sample.of(solutions, Solution::aPrioriGap).mean());
        });
        return new Findings(table, List.of());
    }

    /** With every anchor on the x axis of a plane, the relaxation never leaves that axis. */
    private static Problem draw(Random random) {
        Map<String, Point> anchors = new LinkedHashMap<>();
        List<Link> links = new ArrayList<>();
        int wild = random.nextInt(ANCHORS.length);
        for (int k = 0; k < ANCHORS.length; k++) {
            double noise = random.nextGaussian() * (k == wild ? OUTLIER_SIGMA : SIGMA);
            anchors.put("A" + k, Point.of(ANCHORS[k], 0));
            links.add(Link.of("node", "A" + k, Math.abs(Math.abs(NODE - ANCHORS[k]) + noise)));
        }
        return new Problem(anchors, links);
    }

    /** g* on the line, by grid search. Beyond the longest range from the outer anchors, g only rises. */
    private static double leastCost(Problem problem, Loss loss) {
        double[] ranges = problem.links().stream().mapToDouble(Link::range).toArray();
        double reach = problem.links().stream().mapToDouble(Link::range).max().orElseThrow();
        double least = Double.POSITIVE_INFINITY;
        for (double x = ANCHORS[0] - reach; x <= ANCHORS[ANCHORS.length - 1] + reach; x += GRID_STEP) {
            double cost = 0;
            for (int k = 0; k < ANCHORS.length; k++) {
                cost += loss.term(Math.abs(x - ANCHORS[k]), ranges[k]);
            }
            least = Math.min(least, cost);
        }
        return least;
    }
}
