package io.rangeflow.tracking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rangeflow.model.Fault;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Point;
import io.rangeflow.model.Status;
import io.rangeflow.model.Times;
import io.rangeflow.simulation.Scenario;
import io.rangeflow.simulation.Simulation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OdometryTest {
    /** A figure of eight at about 1 m/s. */
    static final DoubleFunction<Point> EIGHT = t -> Point.of(10 + 7 * Math.sin(t / 9), 10 + 4 * Math.sin(t / 4.5));

    static final Fault SLIP = new Fault("robot", false, Fault.Kind.SLIP);

    static Scene hall() {
        return Scene.square(20).node("robot", EIGHT).hertz(2).noise(0.15);
    }

    /** Wheels that are 4% too large, a gyro that drifts, and turns that read 5% short. */
    static Odometry worn(double seconds, Odometry step) {
        return Odometry.of(seconds, step.node(), 1.04 * step.distance(), 0.95 * step.turn() + 0.0006);
    }

    static double worstHeading(Scene scene, Run run) {
        return run.positions().stream()
                .mapToDouble(p -> Math.abs(Math.IEEEremainder(
                        p.fix().heading() - scene.heading(p.node(), Times.seconds(p.time())), 2 * Math.PI)))
                .max()
                .orElseThrow();
    }

    @Test
    void findsTheHeadingWithNoStartingPoseAndHalvesTheError() {
        Scene scene = hall().odometry("robot", OdometryTest::worn);
        Run run = scene.run(240).after(10);

        assertThat(run.errors().getAverage())
                .isLessThan(0.55 * hall().run(240).after(10).errors().getAverage());
        assertThat(worstHeading(scene, run)).isLessThan(0.15);
        assertThat(run.held()).isBetween(0.9, 1.0);
        assertThat(run.medianRadius()).isLessThan(0.3);
        assertThat(run.shareOf(Status.GOOD)).isGreaterThan(0.98);
        assertThat(run.faults()).isEmpty();
    }

    @Test
    void givesNoHeadingBeforeTheRobotHasMoved() {
        Run run = Scene.square(20)
                .node("robot", t -> Point.of(5 + Math.max(t - 20, 0), 7))
                .odometry("robot", (t, step) -> step)
                .run(30);

        assertThat(run.during(1, 20).fixes()).allMatch(fix -> fix.heading() == null);
        assertThat(run.after(23).fixes())
                .allSatisfy(fix -> assertThat(fix.heading()).isCloseTo(0, within(0.1)));
    }

    @Test
    void coastsThroughAGapWithARadiusThatGrows() {
        Run run = hall().odometry("robot", OdometryTest::worn)
                .radio((t, node, peer, distance) -> t > 150 && t < 190 ? Double.NaN : distance)
                .run(200);

        Run gap = run.during(152, 190);
        assertThat(gap.statuses()).containsExactly(Status.COASTING);
        assertThat(gap.positions()).hasSize(380);
        assertThat(gap.errors().getMax()).isLessThan(1.5);
        assertThat(gap.held()).isEqualTo(1);
        assertThat(run.during(185, 190).medianRadius())
                .isBetween(2 * run.during(152, 154).medianRadius(), 5.0);
        assertThat(run.after(192).statuses()).containsExactly(Status.GOOD);
    }

    @Test
    void aSlowRobotKeepsItsOdometryWhenRowsComeLate() {
        double[] owed = new double[2];
        Run run = Scene.square(20)
                .node("robot", t -> EIGHT.apply(t / 8))
                .odometry("robot", (t, step) -> {
                    owed[0] += step.distance();
                    owed[1] += step.turn();
                    if (t % 5 > 3.75) {
                        return null;
                    }
                    Odometry row = Odometry.of(t, "robot", owed[0], owed[1]);
                    Arrays.fill(owed, 0);
                    return row;
                })
                .run(120);

        assertThat(run.after(30).fixes()).allMatch(fix -> fix.heading() != null);
        assertThat(run.after(30).held()).isGreaterThan(0.9);
    }

    @Test
    void isLostWhenTheOdometryStopsToo() {
        Run run = hall().node("other", Scene.circle(5, 5, 2, 1))
                .odometry("robot", (t, step) -> t < 50 ? step : null)
                .radio((t, node, peer, distance) -> t > 40 && node.equals("robot") ? Double.NaN : distance)
                .run(70)
                .of("robot");

        assertThat(run.during(42, 55).statuses()).containsExactly(Status.COASTING);
        assertThat(run.positions().get(run.positions().size() - 1).status()).isEqualTo(Status.LOST);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void aWheelThatSpinsDoesNotDragTheTrackAway(long seed) {
        Scene scene = Scene.square(20)
                .node("robot", t -> EIGHT.apply(t < 60 ? t : t < 75 ? 60 + 1e-6 * (t - 60) : t - 15))
                .noise(0.1)
                .seed(seed)
                .odometry("robot", (t, step) -> t > 60 && t < 75 ? Odometry.of(t, "robot", 0.15, 0) : step);
        Run run = scene.run(100);

        assertThat(run.during(60, 76).errors().getMax()).isLessThan(1);
        assertThat(run.during(62, 76).errors().getMax()).isLessThan(0.4);
        assertThat(run.during(63, 75).positions())
                .allMatch(position -> position.faults().contains(SLIP));
        assertThat(run.after(5).misled()).isLessThan(0.01);
        assertThat(run.after(85).faults()).isEmpty();
        assertThat(worstHeading(scene, run.after(85))).isLessThan(0.15);
    }

    @Test
    void aRobotThatIsCarriedIsFollowedAndFindsItsHeadingAgain() {
        Scene scene = hall().hertz(5)
                .noise(0.1)
                .odometry("robot", (t, step) -> t > 60 && t < 72 ? Odometry.of(t, "robot", 0, 0) : step);
        Run run = scene.run(100);

        assertThat(run.during(60, 73).errors().getMax()).isLessThan(1);
        assertThat(run.during(62, 100).errors().getMax()).isLessThan(0.4);
        assertThat(run.during(64, 72).faults()).containsExactly(SLIP);
        assertThat(worstHeading(scene, run.after(80))).isLessThan(0.15);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.001, 3.28, 1000})
    void odometryInTheWrongUnitDoesNoHarm(double factor) {
        Run run = hall().hertz(5)
                .odometry("robot", (t, step) -> Odometry.of(t, "robot", factor * step.distance(), step.turn()))
                .run(120)
                .after(10);

        assertThat(run.errors().getAverage())
                .isLessThan(1.3 * hall().hertz(5).run(120).after(10).errors().getAverage());
        assertThat(run.faults()).isSubsetOf(SLIP);
        assertThat(run.misled()).isLessThan(0.01);
    }

    @ParameterizedTest
    @CsvSource({"-1, 1", "-1, 5", "0, 1", "0, 5", "57.3, 1", "57.3, 5"})
    void turnsThatAreClockwiseMissingOrInDegreesAreNamedAndLeftOut(double factor, double hertz) {
        Run run = hall().hertz(hertz)
                .odometry("robot", (t, step) -> Odometry.of(t, "robot", step.distance(), factor * step.turn()))
                .run(300)
                .after(100);

        assertThat(run.errors().getAverage())
                .isLessThan(
                        1.5 * hall().hertz(hertz).run(300).after(100).errors().getAverage());
        assertThat(run.faults()).containsExactly(SLIP);
        assertThat(run.misled()).isLessThan(0.02);
    }

    @Test
    void aFleetWhoseNodesRangeToEachOtherGainsToo() {
        Simulation simulation = new Simulation(Scenario.defaults().withNodes(12).withOdometry(true));
        List<Measurement> measured = new ArrayList<>();
        simulation.measure(Duration.ofSeconds(30), measured::add);
        Run run = Run.of(TrackingOptions.defaults(), simulation.anchors(), measured, simulation::truth)
                .after(10);
        measured.removeIf(Odometry.class::isInstance);
        Run without = Run.of(TrackingOptions.defaults(), simulation.anchors(), measured, simulation::truth)
                .after(10);

        assertThat(run.errors().getAverage()).isLessThan(0.8 * without.errors().getAverage());
        assertThat(run.held()).isGreaterThan(0.9);
        assertThat(run.faults()).isEmpty();
    }

    @Test
    void aRobotThatWasSwitchedOffIsNotTakenToHaveStayed() {
        Run run = Scene.square(20)
                .node("robot", t -> t < 30 ? EIGHT.apply(t) : Point.of(2, 18))
                .node("other", Scene.circle(5, 5, 2, 1))
                .radio((t, node, peer, distance) -> t > 20 && node.equals("robot") ? Double.NaN : distance)
                .odometry("robot", (t, step) -> t < 20 ? step : t < 60 ? null : Odometry.of(t, "robot", 0, 0))
                .run(65)
                .of("robot");

        assertThat(run.after(60).held()).isEqualTo(1);
    }

    @Test
    void aCounterThatJumpsMovesNothing() {
        Run run = hall().odometry(
                        "robot", (t, step) -> Math.abs(t - 50) < 0.05 ? Odometry.of(t, "robot", -65_536, 0) : step)
                .run(70);

        assertThat(run.after(10).errors().getMax()).isLessThan(0.5);
    }
}
