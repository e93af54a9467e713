package io.rangeflow.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Point;
import io.rangeflow.model.Range;
import io.rangeflow.model.TimeDifference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.junit.jupiter.api.Test;

class OtherMeasurementsTest {
    private static final Scenario CLEAN =
            Scenario.defaults().withNodes(3).withBlocked(0).withDropout(0);

    private static <T extends Measurement> List<T> measure(Simulation simulation, int seconds, Class<T> kind) {
        List<Measurement> all = new ArrayList<>();
        simulation.measure(Duration.ofSeconds(seconds), all::add);
        assertThat(all).isSortedAccordingTo(Comparator.comparingLong(Measurement::time));
        return all.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    private static double error(Simulation simulation, TimeDifference measured) {
        Point node = simulation.truth(measured.node(), measured.time());
        return measured.difference()
                - node.distanceTo(simulation.truth(measured.peer(), measured.time()))
                + node.distanceTo(simulation.truth(measured.reference(), measured.time()));
    }

    @Test
    void leavesTheRangesAsTheyAre() {
        Scenario all = Scenario.defaults().withDifferences(true).withOdometry(true);
        assertThat(measure(new Simulation(all), 2, Range.class))
                .isNotEmpty()
                .isEqualTo(measure(new Simulation(Scenario.defaults()), 2, Range.class));
    }

    @Test
    void exactOdometryAddsUpToTheTruePath() {
        Simulation simulation = new Simulation(
                CLEAN.withRate(50).withRanges(false).withOdometry(true).withOdometryErrors(0, 1, 0));
        double x = simulation.truth("n1", 0).x();
        double y = simulation.truth("n1", 0).y();
        double heading = simulation.heading("n1", 0);
        long time = 0;
        for (Odometry step : measure(simulation, 120, Odometry.class)) {
            if (step.node().equals("n1")) {
                x += step.distance() * Math.cos(heading + step.turn() / 2);
                y += step.distance() * Math.sin(heading + step.turn() / 2);
                heading += step.turn();
                time = step.time();
            }
        }
        assertThat(Point.of(x, y).distanceTo(simulation.truth("n1", time))).isLessThan(0.02);
        assertThat(Math.IEEEremainder(heading - simulation.heading("n1", time), 2 * Math.PI))
                .isCloseTo(0, within(1e-3));
    }

    @Test
    void odometryHasItsScaleItsDriftAndItsFaults() {
        Scenario driving = CLEAN.withNodes(1).withOdometry(true);
        Simulation faulty = new Simulation(driving.withOdometryErrors(0, 1.1, 0.05));
        faulty.fail("n1", Failure.SPINNING, 1_000_000);
        faulty.fail("n1", Failure.LIFTED, 2_000_000);
        List<Odometry> exact = measure(new Simulation(driving.withOdometryErrors(0, 1, 0)), 3, Odometry.class);
        List<Odometry> read = measure(faulty, 3, Odometry.class);

        assertThat(read.get(0).distance()).isCloseTo(1.1 * exact.get(0).distance(), within(1e-5));
        assertThat(read.get(0).turn()).isCloseTo(exact.get(0).turn() + 0.01, within(1e-5));
        assertThat(read.get(6).distance()).isCloseTo(1.1 * exact.get(6).distance() + 0.4, within(1e-5));
        assertThat(read.get(12)).extracting(Odometry::distance, Odometry::turn).containsExactly(0.0, 0.0);
    }

    @Test
    void differencesOfOneBlinkShareHalfTheirVariance() {
        Simulation simulation = new Simulation(CLEAN.withRanges(false).withDifferences(true));
        List<TimeDifference> all = measure(simulation, 200, TimeDifference.class);
        DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
        DoubleSummaryStatistics products = new DoubleSummaryStatistics();
        for (int i = 1; i < all.size(); i++) {
            squares.accept(Math.pow(error(simulation, all.get(i)), 2));
            if (all.get(i).time() == all.get(i - 1).time()) {
                products.accept(error(simulation, all.get(i)) * error(simulation, all.get(i - 1)));
            }
        }
        assertThat(squares.getAverage()).isCloseTo(0.02, withinPercentage(8));
        assertThat(products.getAverage()).isCloseTo(0.01, withinPercentage(12));
    }

    @Test
    void blockedPathsErrEitherWayAndABadClockByThreeMetres() {
        Simulation blocked = new Simulation(CLEAN.withNoise(0).withBlocked(0.2).withDifferences(true));
        assertThat(measure(blocked, 30, TimeDifference.class).stream().map(each -> error(blocked, each)))
                .anyMatch(error -> error > 1)
                .anyMatch(error -> error < -1);

        Simulation clock = new Simulation(CLEAN.withNoise(0).withDifferences(true));
        clock.fail("A5", Failure.CLOCK, 0);
        assertThat(measure(clock, 30, TimeDifference.class))
                .anyMatch(each -> each.peer().equals("A5"))
                .allSatisfy(each -> assertThat(error(clock, each))
                        .isCloseTo(
                                each.peer().equals("A5") ? 3 : each.reference().equals("A5") ? -3 : 0, within(1e-3)));
    }

    @Test
    void aConvoyDrivesAKilometreWithFixesAsGoodAsTheySay() {
        Simulation convoy = new Simulation(Scenario.of(NetworkKind.CONVOY));
        List<AnchorFix> fixes = measure(convoy, 201, AnchorFix.class);
        long inside = fixes.stream()
                .filter(fix -> fix.anchor().point().distanceTo(convoy.truth(fix.node(), fix.time())) <= fix.accuracy())
                .count();

        assertThat(convoy.anchors()).isEmpty();
        assertThat(convoy.nodes()).hasSize(10);
        assertThat(fixes).hasSize(3 * 5 * 201);
        assertThat((double) inside / fixes.size()).isBetween(0.93, 0.97);
        assertThat(convoy.truth("n1", convoy.time()).distanceTo(convoy.truth("n1", 0)))
                .isBetween(995.0, 1015.0);
    }
}
