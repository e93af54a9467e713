package io.rangeflow.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.rangeflow.model.Point;
import io.rangeflow.model.Range;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulationTest {
    private static final long SECOND = 1_000_000;
    private static final Scenario CLEAR = Scenario.defaults().withBlocked(0);
    private static final Scenario EXACT = CLEAR.withNoise(0);

    @Test
    void theSeedAloneDecidesTheRanges() {
        List<Range> ranges = run(new Simulation(Scenario.defaults()), 2);

        assertThat(run(new Simulation(Scenario.defaults()), 2)).isEqualTo(ranges);
        assertThat(run(new Simulation(Scenario.defaults().withSeed(2)), 2)).isNotEqualTo(ranges);
        assertThat(ranges).isSortedAccordingTo(Comparator.comparingLong(Range::time));
    }

    @ParameterizedTest
    @ValueSource(ints = {30, 1000, 10_000})
    void everySizeOfFleetHasAboutSixRangesANode(int nodes) {
        List<Range> round = new Simulation(Scenario.defaults().withNodes(nodes)).nextRound();

        assertThat((double) round.size() / nodes).isBetween(5.4, 6.2);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void eachRangeIsTheBiasedDistanceAtItsOwnInstant(int dimensions) {
        Simulation simulation = new Simulation(
                EXACT.withDimensions(dimensions).withBias(0.3, 1.05).withStart(7 * SECOND));

        assertThat(run(simulation, 3))
                .isNotEmpty()
                .allSatisfy(range -> assertThat(range.distance())
                        .isCloseTo(1.05 * distance(simulation, range) + 0.3, within(0.00051)));
        assertThat(simulation.truth("n1", 0).dimensions()).isEqualTo(dimensions);
    }

    @Test
    void noiseAndBlockageHaveTheirStatedSize() {
        double[] noise = errors(new Simulation(CLEAR));
        double[] detours = errors(new Simulation(EXACT.withBlocked(0.15)));

        assertThat(Math.sqrt(Arrays.stream(noise).map(e -> e * e).average().orElseThrow()))
                .isCloseTo(0.1, within(0.003));
        assertThat((double) Arrays.stream(detours).filter(e -> e > 0.001).count() / detours.length)
                .isCloseTo(0.15, within(0.02));
        assertThat(Arrays.stream(detours).average().orElseThrow()).isCloseTo(0.3, within(0.05));
    }

    @Test
    void vehiclesMoveSmoothlyInsideTheFieldAndTruthCanBeAskedInAnyOrder() {
        Simulation simulation = new Simulation(EXACT);
        Point early = simulation.truth("n3", 5 * SECOND);

        for (long time = 0; time < 600 * SECOND; time += SECOND / 5) {
            Point place = simulation.truth("n3", time);
            assertThat(place.distanceTo(simulation.truth("n3", time + SECOND / 5)))
                    .isLessThanOrEqualTo(0.6);
            assertThat(List.of(place.x(), place.y())).allMatch(coordinate -> coordinate >= 0 && coordinate <= 100);
        }
        assertThat(simulation.truth("n3", 5 * SECOND)).isEqualTo(early).isNotEqualTo(simulation.truth("n3", 0));
    }

    @Test
    void aShortNodeReadsATenthUntilHealedAndLeavesOtherLinksAlone() {
        Simulation simulation = new Simulation(CLEAR);
        simulation.fail("n7", Failure.SHORT, SECOND);
        simulation.heal("n7", 2 * SECOND);
        List<Range> healthy = run(new Simulation(CLEAR), 3);
        List<Range> broken = run(simulation, 3);

        assertThat(broken).hasSameSizeAs(healthy).isNotEqualTo(healthy);
        for (int i = 0; i < broken.size(); i++) {
            Range range = healthy.get(i);
            double factor = touches(range, "n7") && range.time() / SECOND == 1 ? 0.1 : 1;
            assertThat(broken.get(i).distance()).isCloseTo(factor * range.distance(), within(0.001));
        }
    }

    @Test
    void aNoisyDeviceScattersAndASilentOneIsNotHeard() {
        Simulation simulation = new Simulation(EXACT);
        simulation.fail("A5", Failure.NOISY, 0);
        simulation.fail("n2", Failure.SILENT, 0);
        List<Range> ranges = run(simulation, 10);

        assertThat(ranges).noneMatch(range -> touches(range, "n2"));
        assertThat(ranges.stream()
                        .filter(range -> touches(range, "A5"))
                        .mapToDouble(range -> Math.abs(range.distance() - distance(simulation, range)))
                        .average()
                        .orElseThrow())
                .isBetween(6.0, 9.0);
    }

    @Test
    void movedAndSwappedAnchorsStandElsewhereThanDeclared() {
        Simulation simulation = new Simulation(EXACT);
        Point first = simulation.anchors().get(0).point();
        Point second = simulation.anchors().get(1).point();
        simulation.fail("A1", Failure.MOVED, SECOND);
        simulation.swap("A1", "A2", 2 * SECOND);
        simulation.heal("A2", 3 * SECOND);

        assertThat(simulation.truth("A1", SECOND).distanceTo(first)).isCloseTo(10, within(1e-9));
        assertThat(simulation.truth("A1", 2 * SECOND)).isEqualTo(second);
        assertThat(simulation.truth("A2", 2 * SECOND)).isEqualTo(first);
        assertThat(simulation.truth("A1", 3 * SECOND)).isEqualTo(first);
        assertThat(simulation.isBroken("A1", 3 * SECOND)).isFalse();
    }

    @Test
    void aCarriedNodeJumpsFarAway() {
        Simulation simulation = new Simulation(EXACT);
        simulation.carryAway("n1", SECOND);

        assertThat(simulation.truth("n1", SECOND).distanceTo(simulation.truth("n1", SECOND - 1)))
                .isGreaterThan(29.9);
        assertThatThrownBy(() -> simulation.carryAway("n31", 0)).hasMessageContaining("n1 to n30");
    }

    @Test
    void aLoneTagHearsEnoughAnchorsAndCanStandStill() {
        Simulation simulation = new Simulation(EXACT.withNodes(1).withDropout(0).withSpeed(0, 0));

        assertThat(simulation.nextRound()).hasSize(6);
        assertThat(simulation.truth("n1", 100 * SECOND)).isEqualTo(simulation.truth("n1", 0));
    }

    @Test
    void theGridFindsTheSameNeighboursAsAFullSearch() {
        SplittableRandom random = new SplittableRandom(1);
        double[][] places = new double[300][];
        Arrays.setAll(places, i -> new double[] {random.nextDouble(-20, 120), random.nextDouble(-20, 120), 0});
        Grid grid = new Grid(places, 100);

        for (double[] from : places) {
            assertThat(grid.nearest(from, 7))
                    .containsExactly(IntStream.range(0, places.length)
                            .boxed()
                            .sorted(Comparator.comparingDouble(i -> Route.distance(from, places[i])))
                            .skip(1)
                            .limit(7)
                            .toArray(Integer[]::new));
        }
    }

    private static List<Range> run(Simulation simulation, int seconds) {
        List<Range> ranges = new ArrayList<>();
        simulation.run(Duration.ofSeconds(seconds), ranges::add);
        return ranges;
    }

    private static double[] errors(Simulation simulation) {
        return run(simulation, 60).stream()
                .mapToDouble(range -> range.distance() - distance(simulation, range))
                .toArray();
    }

    private static double distance(Simulation simulation, Range range) {
        return simulation.truth(range.node(), range.time()).distanceTo(simulation.truth(range.peer(), range.time()));
    }

    private static boolean touches(Range range, String id) {
        return range.node().equals(id) || range.peer().equals(id);
    }
}
