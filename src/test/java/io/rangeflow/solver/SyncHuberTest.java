package io.rangeflow.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rangeflow.model.Point;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SyncHuberTest extends SolverContract {
    @Override
    Solver solver(Loss loss) {
        return Solver.syncHuber(loss);
    }

    @Test
    void takesTheStepsOfAlgorithmOneAsWorkedByHand() {
        // L_F = 3, and x = 10, w = 1 at first. The ball holds w at 1, so x = xi - (xi - 1) / 3 each time.
        Problem problem = new Problem(Networks.SQUARE, List.of(Link.of("n", "A", 1)));
        Solver solver = solver(Loss.quadratic()).withStart(Map.of("n", Point.of(10, 0)));
        double[] expected = {10, 7, 5, 10 / 3.0};
        for (int t = 0; t < expected.length; t++) {
            Solution solution = solver.withMaxRounds(t).solve(problem);
            assertThat(solution.positions().get("n").x()).isCloseTo(expected[t], within(1e-12));
            assertThat(solution.iterations()).isEqualTo(t);
        }
    }

    @Test
    void takesItsStepFromTheBusiestNodes() {
        var links = List.of(
                Link.of("hub", "a", 1),
                Link.of("b", "hub", 1),
                Link.of("hub", "c", 1),
                Link.of("a", "A", 1),
                Link.of("B", "a", 1));
        assertThat(SyncHuber.lipschitz(Network.anchoredPart(new Problem(Networks.SQUARE, links))))
                .isEqualTo(2 + 2 * 3 + 2);
    }

    @Property(tries = 50, seed = "3")
    void convergesAtLeastAsOneOverTSquared(@ForAll long seed) {
        Random random = new Random(seed);
        Problem problem = Networks.random(random);
        Network network = Network.anchoredPart(problem);
        Relaxation relaxation = new Relaxation(network, Loss.huber(5));
        double[] start = network.places(Networks.scatter(problem.nodes(), problem.dimensions(), 300, random));
        // A minimiser z*, from the other algorithm. Starting at x* projects y and w to their optimum.
        Solution best = Solver.asyncHuber(Loss.huber(5)).withTolerance(1e-8).solve(problem);
        SyncHuber optimum = new SyncHuber(relaxation, network.places(best.positions()));
        SyncHuber run = new SyncHuber(relaxation, start);
        double squaredDistance = squaredDistance(run.places(), optimum.places())
                + squaredDistance(run.linkVariables(), optimum.linkVariables());

        for (int t = 1; t <= 1000; t++) {
            run.round();
            double bound = 2 * SyncHuber.lipschitz(network) * squaredDistance / ((t + 1.0) * (t + 1));
            assertThat(run.liftedCost() - optimum.liftedCost()).isLessThanOrEqualTo(bound);
            assertThat(relaxation.cost(run.places())).isLessThanOrEqualTo(run.liftedCost() + 1e-9);
        }
    }

    private static double squaredDistance(double[] a, double[] b) {
        double sum = 0;
        for (int at = 0; at < a.length; at++) {
            sum += (a[at] - b[at]) * (a[at] - b[at]);
        }
        return sum;
    }
}
