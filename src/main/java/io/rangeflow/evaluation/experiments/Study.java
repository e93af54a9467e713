package io.rangeflow.evaluation.experiments;

import io.rangeflow.model.Point;
import io.rangeflow.solver.Loss;
import io.rangeflow.solver.Problem;
import io.rangeflow.solver.Solver;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** What the experiments share: the seed, the number of trials, and the paper's losses. */
record Study(long seed, int size) {
    /** Twice the ordinary noise. The paper does not give its radius. */
    static final Loss HUBER = Loss.huber(2 * Trial.SIGMA);

    static Map<String, Loss> losses() {
        Map<String, Loss> losses = new LinkedHashMap<>();
        losses.put("Huber", HUBER);
        losses.put("quadratic", Loss.quadratic());
        losses.put("absolute", Loss.absolute());
        return losses;
    }

    /** The same networks whatever the fault and the noise level. */
    List<Trial> trials(Malfunction fault, double sigma) {
        return new SplittableRandom(seed)
                .longs(size)
                .mapToObj(each -> Trial.draw(each, fault, sigma))
                .toList();
    }

    /** The minimiser that syncHuber reaches from the centre of the square. */
    static Map<String, Point> relax(Problem problem, Loss loss) {
        return Solver.syncHuber(loss).solve(problem).positions();
    }

    record Findings(Table table, List<Plot> plots) {}
}
