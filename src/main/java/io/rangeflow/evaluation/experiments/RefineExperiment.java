package io.rangeflow.evaluation.experiments;

import io.rangeflow.evaluation.experiments.Study.Findings;
import io.rangeflow.model.Point;
import io.rangeflow.solver.Loss;
import io.rangeflow.solver.Problem;
import io.rangeflow.solver.Refinement;
import io.rangeflow.solver.Refiner;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What refinement adds to the paper, against a solver that is told which node is faulty. */
final class RefineExperiment {
    private RefineExperiment() {}

    static Findings run(Study study) {
        Table table = new Table(
                "refine",
                "Mean error in metres of the nodes other than node 7, and the trials in which a node was named",
                "node 7",
                "relaxation",
                "then nonconvex Huber",
                "then refined",
                "told",
                "node 7 named",
                "another named");
        List<Plot> plots = new ArrayList<>();
        for (Malfunction fault : Malfunction.values()) {
            List<Outcome> outcomes = outcomes(study, fault);
            Sample relaxed = Sample.of(outcomes, Outcome::relaxed);
            Sample descended = Sample.of(outcomes, Outcome::descended);
            Sample refined = Sample.of(outcomes, Outcome::refined);
            Sample told = Sample.of(outcomes, Outcome::told);
            table.add(
                    fault.label(),
                    relaxed.mean(),
                    descended.mean(),
                    refined.mean(),
                    told.mean(),
                    outcomes.stream().filter(Outcome::named).count(),
                    outcomes.stream().filter(Outcome::namedAnother).count());
            if (fault != Malfunction.HEALTHY) {
                Plot plot = Plot.cdf(
                        "refine-" + fault.label(),
                        "Refinement, node 7 " + fault.label(),
                        "mean error of the other nodes (m)");
                plot.add("relaxation", relaxed);
                plot.add("then nonconvex Huber", descended);
                plot.add("then refined", refined);
                plot.add("told", told);
                plots.add(plot);
            }
        }
        return new Findings(table, plots);
    }

    static List<Outcome> outcomes(Study study, Malfunction fault) {
        return study.trials(fault, Trial.SIGMA).parallelStream()
                .map(trial -> outcome(trial, fault))
                .toList();
    }

    private static Outcome outcome(Trial trial, Malfunction fault) {
        Problem problem = trial.problem();
        Problem healthy = fault == Malfunction.HEALTHY ? problem : problem.without(Set.of(Trial.FAULTY));
        Map<String, Point> relaxed = Study.relax(problem, Study.HUBER);
        Refinement refined = Refiner.refine(problem, relaxed);
        return new Outcome(
                trial.healthyMeanError(relaxed),
                trial.healthyMeanError(Refiner.descend(problem, Study.HUBER, relaxed)),
                trial.healthyMeanError(refined.positions()),
                trial.healthyMeanError(told(healthy)),
                refined.faults().stream().anyMatch(named -> named.device().equals(Trial.FAULTY)),
                refined.faults().stream().anyMatch(named -> !named.device().equals(Trial.FAULTY)));
    }

    /** Least squares on the healthy links, from their relaxation: maximum likelihood under their Gaussian noise. */
    private static Map<String, Point> told(Problem healthy) {
        return Refiner.descend(healthy, Loss.quadratic(), Study.relax(healthy, Study.HUBER));
    }

    record Outcome(
            double relaxed, double descended, double refined, double told, boolean named, boolean namedAnother) {}
}
