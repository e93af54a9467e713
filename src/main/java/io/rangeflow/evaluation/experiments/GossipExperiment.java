package io.rangeflow.evaluation.experiments;

import io.rangeflow.evaluation.experiments.Study.Findings;
import io.rangeflow.solver.Solver;
import java.util.ArrayList;
import java.util.List;

/** syncHuber against asyncHuber, from the same random start and with the same number of broadcasts. */
final class GossipExperiment {
    private static final int[] SIGMAS = {5, 10, 20, 40, 80};

    /** Broadcasts a node. The paper does not give its budget, and the answer depends on it. */
    private static final int[] BUDGETS = {10, 30, 300};

    /** The paper plots the distribution at this noise level. */
    private static final int PLOTTED_SIGMA = 10;

    private GossipExperiment() {}

    static Findings run(Study study) {
        Table table = new Table(
                "sync-async",
                "Stacked error in metres without node 7, which is noisy, after 10, 30 and 300 broadcasts a node",
                "noise (m)",
                "sync 10",
                "async 10",
                "sync 30",
                "async 30",
                "sync 300",
                "async 300");
        String error = "stacked error without node 7 (m)";
        Plot means = Plot.sweep("sync-async", "Equal broadcasts a node", "noise (m)", "mean " + error);
        Plot spread = Plot.cdf("sync-async-cdf", "Equal broadcasts a node, 10 m of noise", error);
        for (int sigma : SIGMAS) {
            List<Trial> trials = study.trials(Malfunction.NOISY, sigma);
            List<Object> row = new ArrayList<>(List.of(sigma));
            for (int budget : BUDGETS) {
                for (boolean sync : List.of(true, false)) {
                    Sample errors = Sample.of(trials, trial -> error(trial, sync, budget));
                    String curve = (sync ? "sync " : "async ") + budget;
                    row.add(errors.mean());
                    means.add(curve, sigma, errors.mean());
                    if (sigma == PLOTTED_SIGMA) {
                        spread.add(curve, errors);
                    }
                }
            }
            table.add(row.toArray());
        }
        return new Findings(table, List.of(means, spread));
    }

    private static double error(Trial trial, boolean sync, int rounds) {
        Solver solver = sync ? Solver.syncHuber(Study.HUBER) : Solver.asyncHuber(Study.HUBER);
        return trial.healthyStackedError(solver.withStart(trial.guess())
                .withSeed(trial.seed())
                .withTolerance(0)
                .withMaxRounds(rounds)
                .solve(trial.problem())
                .positions());
    }
}
