package io.rangeflow.evaluation.experiments;

import io.rangeflow.evaluation.experiments.Study.Findings;
import io.rangeflow.model.Point;
import io.rangeflow.solver.Loss;
import io.rangeflow.solver.Refiner;
import io.rangeflow.solver.Solver;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Which cost to minimise: the three relaxations, the Huber radius, and the nonconvex rival. */
final class LossExperiments {
    private static final List<Malfunction> FAULTS = List.of(Malfunction.NOISY, Malfunction.BIASED);
    private static final int[] RADII = {5, 10, 20, 40, 80, 160, 320, 640};

    private LossExperiments() {}

    static Findings losses(Study study) {
        Table table = new Table(
                "losses",
                "Stacked error in metres of the three relaxations",
                "node 7",
                "loss",
                "error",
                "less Huber's",
                "standard error");
        List<Plot> plots = new ArrayList<>();
        for (Malfunction fault : FAULTS) {
            List<Trial> trials = study.trials(fault, Trial.SIGMA);
            Map<String, Sample> errors = new LinkedHashMap<>();
            Study.losses().forEach((name, loss) -> errors.put(name, stackedErrors(trials, loss)));
            plots.add(compare(table, fault, errors, "The three losses", "stacked error (m)"));
        }
        return new Findings(table, plots);
    }

    static Findings radius(Study study) {
        Table table = new Table(
                "radius", "Stacked error in metres against the Huber radius", "R (m)", "noisy node", "biased node");
        Plot plot = Plot.sweep("radius", "Error against the Huber radius", "R (m)", "mean stacked error (m)");
        List<Trial> noisy = study.trials(Malfunction.NOISY, Trial.SIGMA);
        List<Trial> biased = study.trials(Malfunction.BIASED, Trial.SIGMA);
        for (int radius : RADII) {
            double withNoisy = stackedErrors(noisy, Loss.huber(radius)).mean();
            double withBiased = stackedErrors(biased, Loss.huber(radius)).mean();
            table.add(radius, withNoisy, withBiased);
            plot.add("noisy node", radius, withNoisy);
            plot.add("biased node", radius, withBiased);
        }
        return new Findings(table, List.of(plot));
    }

    static Findings rival(Study study) {
        Table table = new Table(
                "rival",
                "Stacked error in metres without node 7, from the same random start",
                "node 7",
                "method",
                "error",
                "less syncHuber's",
                "standard error");
        Map<String, Function<Trial, Map<String, Point>>> methods = new LinkedHashMap<>();
        methods.put(
                "syncHuber",
                trial -> Solver.syncHuber(Study.HUBER)
                        .withStart(trial.guess())
                        .solve(trial.problem())
                        .positions());
        methods.put("nonconvex Huber", trial -> Refiner.descend(trial.problem(), Study.HUBER, trial.guess()));
        List<Plot> plots = new ArrayList<>();
        for (Malfunction fault : FAULTS) {
            List<Trial> trials = study.trials(fault, Trial.SIGMA);
            Map<String, Sample> errors = new LinkedHashMap<>();
            methods.forEach((name, method) ->
                    errors.put(name, Sample.of(trials, trial -> trial.healthyStackedError(method.apply(trial)))));
            plots.add(compare(table, fault, errors, "From a random start", "stacked error without node 7 (m)"));
        }
        return new Findings(table, plots);
    }

    private static Sample stackedErrors(List<Trial> trials, Loss loss) {
        return Sample.of(trials, trial -> trial.stackedError(Study.relax(trial.problem(), loss)));
    }

    /** Sets each sample beside the first, trial by trial. */
    private static Plot compare(Table table, Malfunction fault, Map<String, Sample> errors, String title, String axis) {
        Plot plot = Plot.cdf(table.name + "-" + fault.label(), title + ", node 7 " + fault.label(), axis);
        Sample first = errors.values().iterator().next();
        errors.forEach((name, sample) -> {
            Sample difference = sample.minus(first);
            if (sample.equals(first)) {
                table.add(fault.label(), name, sample.mean(), "", "");
            } else {
                table.add(fault.label(), name, sample.mean(), difference.mean(), difference.standardError());
            }
            plot.add(name, sample);
        });
        return plot;
    }
}
