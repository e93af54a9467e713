package io.rangeflow.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rangeflow.model.Point;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds for both of the paper's algorithms. */
abstract class SolverContract {
    private static final Loss HUBER = Loss.huber(80);

    abstract Solver solver(Loss loss);

    static Stream<Arguments> knownMinima() {
        return Stream.of(
                Arguments.of("plane-short", HUBER, 148910.7400),
                Arguments.of("plane-short", Loss.quadratic(), 369362.0579),
                Arguments.of("plane-noisy", HUBER, 1393.6351),
                Arguments.of("plane-noisy", Loss.quadratic(), 1393.6351),
                Arguments.of("space-short", HUBER, 85429.7945),
                Arguments.of("space-short", Loss.quadratic(), 139855.2802));
    }

    @ParameterizedTest
    @MethodSource("knownMinima")
    void reachesTheMinimumToOneInAMillionFromAnyStart(String name, Loss loss, double minimum) {
        Problem problem = Networks.load(name);
        Random random = new Random(1);
        for (double spread : new double[] {1e-9, 1e3, 1e3, 1e3, 1e4, 1e6}) {
            Solution solution = solver(loss)
                    .withTolerance(5e-7)
                    .withSeed(random.nextLong())
                    .withStart(Networks.scatter(problem.nodes(), problem.dimensions(), spread, random))
                    .solve(problem);
            assertThat(solution.converged()).isTrue();
            assertThat(solution.relaxedCost()).isCloseTo(minimum, within(1e-6 * minimum));
        }
    }

    @ParameterizedTest
    @MethodSource("knownMinima")
    void stopsByDefaultWithinOneInTenThousand(String name, Loss loss, double minimum) {
        Solution solution = solver(loss).solve(Networks.load(name));
        assertThat(solution.converged()).isTrue();
        assertThat(solution.relaxedCost()).isCloseTo(minimum, within(1e-4 * minimum));
    }

    @ParameterizedTest
    @MethodSource("knownMinima")
    void saysWhenTheBudgetEndedAndStillBoundsTheMinimum(String name, Loss loss, double minimum) {
        Problem problem = Networks.load(name);
        Solution solution = solver(loss).withMaxRounds(17).solve(problem);
        assertThat(solution.converged()).isFalse();
        assertThat(solution.broadcasts()).isEqualTo(17L * problem.nodes().size());
        assertThat(minimum).isBetween(solution.lowerBound(), solution.relaxedCost());
    }

    @Test
    void followsTheMajorityUnderTheAbsoluteLoss() {
        // Two links hold the node within 3 m of A; the third would have it within 2 m of B, and is 5 m short.
        var links = List.of(Link.of("n", "A", 3), Link.of("n", "A", 3), Link.of("n", "B", 2));
        Solution solution = solver(Loss.absolute()).solve(new Problem(Networks.SQUARE, links));
        assertThat(solution.positions().get("n").distanceTo(Point.of(3, 0))).isLessThan(1e-3);
        assertThat(solution.relaxedCost()).isCloseTo(2.5, within(1e-4));
        assertThat(solution.lowerBound()).isBetween(2.499, 2.5);
    }

    @Test
    void givesEachLinkItsOwnRadius() {
        // The link to B can pull no harder than its radius, 1, so it stretches the link to A by 1 m.
        var links = List.of(Link.of("n", "A", 2), new Link("n", "B", 2, 1));
        Solution solution = solver(HUBER).withTolerance(1e-9).solve(new Problem(Networks.SQUARE, links));
        assertThat(solution.positions().get("n").distanceTo(Point.of(3, 0))).isLessThan(1e-3);
        assertThat(solution.relaxedCost()).isCloseTo(0.5 + 4.5, within(1e-6));
    }

    @Test
    void solvesEachComponentAloneAndReportsOneWithNoAnchor() {
        Problem first = Networks.load("plane-short");
        List<Link> links = new ArrayList<>(List.of(Link.of("adrift", "astray", 5), Link.of("A1", "A2", 1)));
        links.addAll(Networks.exact("lone", Point.of(300, 400), first.anchors()));
        links.addAll(first.links());

        Solution solution = solver(HUBER).solve(new Problem(first.anchors(), links));

        Solution alone = solver(HUBER).solve(first);
        assertThat(solution.unanchored()).containsExactly("adrift", "astray");
        assertThat(solution.positions()).containsAllEntriesOf(alone.positions()).doesNotContainKey("adrift");
        assertThat(solution.positions().get("lone").distanceTo(Point.of(300, 400)))
                .isLessThan(0.1);
        assertThat(solution.relaxedCost()).isCloseTo(alone.relaxedCost(), within(1e-3));
    }

    @Test
    void findsANodeThatIsExactlyAtAnAnchor() {
        Solution solution =
                solver(HUBER).solve(new Problem(Networks.SQUARE, Networks.exact("n", Point.of(0, 0), Networks.SQUARE)));
        assertThat(solution.converged()).isTrue();
        assertThat(solution.positions().get("n").distanceTo(Point.of(0, 0))).isLessThan(1e-3);
    }

    @Test
    void solvesNothingWhenThereIsNoAnchor() {
        Solution solution = solver(HUBER).solve(new Problem(Map.of(), List.of(Link.of("a", "b", 1))));
        assertThat(solution.positions()).isEmpty();
        assertThat(solution.unanchored()).containsExactly("a", "b");
    }

    @Property(tries = 60, seed = "1")
    void theMinimumIgnoresRigidMotionAndScalesWithTheSquareOfLength(@ForAll long seed) {
        Random random = new Random(seed);
        Problem problem = Networks.random(random);
        double angle = random.nextDouble(2 * Math.PI);
        double factor = Math.pow(10, random.nextDouble(-2, 3));
        double minimum = minimum(problem, point -> point, 1);

        var near = within(3e-6 * Math.max(minimum, 1));
        assertThat(minimum(problem, p -> new Point(p.x() + 5e6, p.y() - 7e6, p.z()), 1))
                .isCloseTo(minimum, near);
        assertThat(minimum(problem, p -> rotate(p, angle), 1)).isCloseTo(minimum, near);
        assertThat(minimum(problem, p -> scale(p, factor), factor) / (factor * factor))
                .isCloseTo(minimum, near);
    }

    @Test
    void theAbsoluteMinimumScalesWithLength() {
        Problem problem = Networks.load("plane-short");
        double minimum = solver(Loss.absolute()).solve(problem).relaxedCost();
        Problem inKilometres = transform(problem, p -> scale(rotate(p, 1), 1e-3), 1e-3);
        assertThat(solver(Loss.absolute()).solve(inKilometres).relaxedCost())
                .isCloseTo(minimum / 1000, withinPercentage(0.01));
    }

    @Property(tries = 40, seed = "2")
    void theBoundsCoverTheTrueGapOnALine(@ForAll long seed) {
        Random random = new Random(seed);
        Map<String, Point> anchors = new LinkedHashMap<>();
        Networks.ids("A", 3).forEach(id -> anchors.put(id, Point.of(random.nextDouble(10), 0)));
        var links = anchors.keySet().stream()
                .map(id -> Link.of("n", id, random.nextDouble(0.5, 6)))
                .toList();
        Problem problem = new Problem(anchors, links);
        double step = 0.002;

        for (Loss loss : List.of(Loss.quadratic(), Loss.absolute(), Loss.huber(0.5))) {
            double leastG = Double.POSITIVE_INFINITY;
            double leastF = Double.POSITIVE_INFINITY;
            for (double x = -6; x <= 16; x += step) {
                leastG = Math.min(leastG, problem.cost(loss, Map.of("n", Point.of(x, 0))));
                leastF = Math.min(leastF, problem.relaxedCost(loss, Map.of("n", Point.of(x, 0))));
            }
            Solution solution = solver(loss).withTolerance(1e-6).solve(problem);
            // The grid misses a kink by half a step at most, where the slope is at most 3/2.
            double gridError = step;
            assertThat(solution.relaxedCost()).isCloseTo(leastF, within(gridError));
            assertThat(solution.lowerBound()).isLessThanOrEqualTo(leastF + 1e-12);
            assertThat(leastG - leastF).isLessThanOrEqualTo(solution.aPosterioriGap() + gridError);
            assertThat(solution.aPosterioriGap()).isBetween(0.0, solution.aPrioriGap() + 1e-12);
        }
    }

    @Test
    void countsAnchorTermsInBothBounds() {
        // With one anchor the node stays on it, 3 m short of its range.
        Solution solution = solver(Loss.huber(1)).solve(new Problem(Networks.SQUARE, List.of(Link.of("n", "D", 3))));
        assertThat(solution.aPosterioriGap()).isEqualTo(2.5);
        assertThat(solution.aPrioriGap()).isEqualTo(2.5);
    }

    private double minimum(Problem problem, UnaryOperator<Point> motion, double factor) {
        return solver(Loss.huber(5 * factor))
                .withTolerance(1e-6)
                .solve(transform(problem, motion, factor))
                .relaxedCost();
    }

    private static Problem transform(Problem problem, UnaryOperator<Point> motion, double factor) {
        Map<String, Point> anchors = new LinkedHashMap<>();
        problem.anchors().forEach((id, point) -> anchors.put(id, motion.apply(point)));
        return new Problem(
                anchors,
                problem.links().stream()
                        .map(link -> new Link(link.node(), link.peer(), factor * link.range(), factor * link.radius()))
                        .toList());
    }

    /** About z, and in space then swapping the axes round, so that every coordinate changes. */
    private static Point rotate(Point p, double angle) {
        double x = p.x() * Math.cos(angle) - p.y() * Math.sin(angle);
        double y = p.x() * Math.sin(angle) + p.y() * Math.cos(angle);
        return p.z() == null ? Point.of(x, y) : Point.of(p.z(), x, y);
    }

    private static Point scale(Point p, double factor) {
        return new Point(factor * p.x(), factor * p.y(), p.z() == null ? null : factor * p.z());
    }
}
