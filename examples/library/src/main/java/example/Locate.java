package example;

import io.rangeflow.model.Point;
import io.rangeflow.solver.Link;
import io.rangeflow.solver.Loss;
import io.rangeflow.solver.Problem;
import io.rangeflow.solver.Refinement;
import io.rangeflow.solver.Refiner;
import io.rangeflow.solver.Solution;
import io.rangeflow.solver.Solver;
import java.util.List;
import java.util.Map;

/** Locates a static network. */
public final class Locate {
    private Locate() {}

    static Refinement locate() {
        Problem problem = new Problem(
                Map.of("A", Point.of(0, 0), "B", Point.of(10, 0), "C", Point.of(0, 10)),
                List.of(Link.of("tag", "A", 5.0), Link.of("tag", "B", 8.06), Link.of("tag", "C", 6.71)));

        Solution solution = Solver.asyncHuber(Loss.huber(0.2)).solve(problem);
        Refinement refined = Refiner.refine(problem, solution.positions());
        System.out.println(refined.positions().get("tag")); // near (3, 4)
        return refined;
    }
}
