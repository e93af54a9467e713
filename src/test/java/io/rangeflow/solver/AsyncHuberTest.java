package io.rangeflow.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class AsyncHuberTest extends SolverContract {
    @Override
    Solver solver(Loss loss) {
        return Solver.asyncHuber(loss);
    }

    @Property(tries = 100, seed = "4")
    void noUpdateRaisesTheCost(@ForAll long seed) {
        Random random = new Random(seed);
        Problem problem = Networks.random(random);
        Network network = Network.anchoredPart(problem);
        Relaxation relaxation = new Relaxation(network, random.nextBoolean() ? Loss.huber(2) : Loss.quadratic());
        double[] start = network.places(Networks.scatter(problem.nodes(), problem.dimensions(), 1000, random));
        double[] rates = random.doubles(network.nodes, 0.1, 1).toArray();
        AsyncHuber run = new AsyncHuber(relaxation, start, rates, new SplittableRandom(seed));

        for (int update = 0; update < 300; update++) {
            double before = relaxation.cost(run.places());
            run.wake(run.draw());
            assertThat(relaxation.cost(run.places())).isLessThanOrEqualTo(before + 1e-12 * Math.max(before, 1));
        }
        assertThat(relaxation.cost(run.places())).isLessThan(relaxation.cost(start));
    }

    @Test
    void wakesNodesInProportionToTheirRates() {
        var links = List.of(Link.of("a", "b", 1), Link.of("b", "c", 1), Link.of("c", "A", 1));
        Network network = Network.anchoredPart(new Problem(Networks.SQUARE, links));
        AsyncHuber run = new AsyncHuber(
                new Relaxation(network, 1), network.places(Map.of()), new double[] {1, 7, 2}, new SplittableRandom(1));
        double[] shares = new double[3];
        for (int draw = 0; draw < 10_000; draw++) {
            shares[run.draw()] += 1e-4;
        }
        assertThat(shares).containsExactly(new double[] {0.1, 0.7, 0.2}, within(0.02));
    }

    @Test
    void reachesTheSameMinimumWhenSomeNodesHardlyEverWake() {
        Problem problem = Networks.load("plane-short");
        Solver even = solver(Loss.huber(80)).withTolerance(1e-6);
        Solution uneven = even.withActivation(Map.of("n7", 0.001, "n1", 20.0)).solve(problem);
        assertThat(uneven.relaxedCost()).isCloseTo(148910.7400, within(0.15));
        assertThat(uneven.broadcasts())
                .isEqualTo(uneven.iterations())
                .isGreaterThan(10 * even.solve(problem).broadcasts());
    }

    @Test
    void theSeedDecidesTheOrder() {
        Problem problem = Networks.load("plane-short");
        Solver solver = solver(Loss.huber(80)).withMaxRounds(2);
        assertThat(solver.withSeed(5).solve(problem))
                .isEqualTo(solver.withSeed(5).solve(problem))
                .isNotEqualTo(solver.withSeed(6).solve(problem));
    }
}
