package io.rangeflow.tracking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Bounds;
import io.rangeflow.model.Fault;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.model.Status;
import io.rangeflow.model.Times;
import io.rangeflow.simulation.Scenario;
import io.rangeflow.simulation.Simulation;
import io.rangeflow.smoothing.Smoother;
import io.rangeflow.smoothing.internal.PendingWindows;
import io.rangeflow.tracking.internal.Fleets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The smoother on the tracker's own scenes, against what the tracker gives live. */
class SmootherTest {
    private static Scene hall() {
        return Scene.square(20).anchor(10, -2).node("a", OdometryTest.EIGHT).noise(0.1);
    }

    @ParameterizedTest
    @CsvSource({"5, 0.1, 100, 0.55", "1, 0.3, 100, 0.65", "20, 0.05, 100, 0.55", "5, 0.1, 1000, 0.6"})
    void beatsTheLiveTrackWithAnHonestRadius(double hertz, double noise, int windowMillis, double share) {
        Scene scene = hall().hertz(hertz)
                .noise(noise)
                .options(TrackingOptions.defaults().withWindow(Duration.ofMillis(windowMillis)));
        Run run = scene.smooth(200 / Math.sqrt(hertz));

        assertThat(run.errors().getAverage())
                .isLessThan(share
                        * scene.run(200 / Math.sqrt(hertz)).after(5).errors().getAverage());
        assertThat(run.held()).isGreaterThan(0.9);
        assertThat(run.medianRadius()).isLessThan(3.5 * run.medianError());
        assertThat(run.shareOf(Status.GOOD)).isGreaterThan(0.98);
    }

    @Test
    void smoothsAFleetInSpaceWhoseNodesRangeToEachOther() {
        Simulation simulation = new Simulation(Scenario.defaults().withNodes(12).withDimensions(3));
        List<Range> ranges = new ArrayList<>();
        simulation.run(Duration.ofSeconds(40), ranges::add);
        Run live = Run.of(TrackingOptions.defaults(), simulation.anchors(), ranges, simulation::truth)
                .after(5);
        Run run = Run.smoothed(TrackingOptions.defaults(), simulation.anchors(), ranges, simulation::truth)
                .after(5);

        assertThat(run.medianError()).isLessThan(0.6 * live.medianError());
        assertThat(run.held()).isGreaterThan(0.9);
        assertThat(run.heldVertically()).isGreaterThan(0.9);
    }

    @Test
    void settlesAStartThatOnlyTwoAnchorsHeard() {
        Scene scene = Scene.square(20)
                .node("a", t -> Point.of(3 + 0.5 * t, 6 + Math.sin(t / 3)))
                .radio((t, node, peer, distance) ->
                        t < 8 && (peer.equals("A3") || peer.equals("A4")) ? Double.NaN : distance);

        assertThat(scene.run(25).during(0, 8).statuses()).doesNotContain(Status.GOOD);
        Run start = scene.smooth(25).during(0, 8);
        assertThat(start.errors().getMax()).isLessThan(0.2);
        assertThat(start.shareOf(Status.GOOD)).isGreaterThan(0.95);
    }

    @Test
    void leavesAmbiguousWhatNothingSettles() {
        Run run = new Scene()
                .anchor(0, 0)
                .anchor(20, 0)
                .node("a", Scene.circle(10, 8, 3, 1))
                .smooth(30);

        assertThat(run.statuses()).doesNotContain(Status.GOOD);
        assertThat(run.held()).isGreaterThan(0.95);
    }

    @Test
    void bridgesAShortGapAndNotALongOne() {
        Scene scene = hall().node("b", Scene.circle(5, 5, 2, 1))
                .tags()
                .radio((t, node, peer, distance) ->
                        node.equals("a") && ((t > 20 && t < 30) || (t > 50 && t < 110)) ? Double.NaN : distance);
        Run run = scene.smooth(130).of("a");

        Run gap = run.during(21, 30);
        assertThat(gap.statuses()).containsExactly(Status.COASTING);
        assertThat(gap.positions()).hasSizeBetween(8, 10);
        assertThat(gap.errors().getMax()).isLessThan(1.5);
        assertThat(gap.held()).isEqualTo(1);
        assertThat(run.during(50, 110).statuses()).contains(Status.LOST);
        assertThat(run.positions())
                .noneMatch(position -> position.time() > Times.micros(60) && position.time() < Times.micros(100));
    }

    @Test
    void doesNotSmearANodeThatIsCarriedAway() {
        Run run = Scene.square(40)
                .anchor(20, -5)
                .node("a", t -> t < 20.03 ? Point.of(5 + t / 2, 8) : Point.of(t, 33))
                .smooth(35);

        assertThat(run.errors().getMax()).isLessThan(0.25);
        assertThat(run.only(position -> position.fix() == null).positions())
                .hasSizeLessThan(3)
                .allMatch(position -> Math.abs(Times.seconds(position.time()) - 20) < 0.25);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-5, 4})
    void leavesAFaultyAnchorOutFromWhenItFailed(double metres) {
        Scene scene = hall().anchor(-3, 10)
                .radio((t, node, peer, distance) -> distance + (peer.equals("A3") && t > 20 ? metres : 0));
        Run run = scene.smooth(45);

        assertThat(scene.run(45).during(20, 21).faults()).isEmpty();
        assertThat(run.during(0, 19.5).faults()).isEmpty();
        assertThat(run.during(20.3, 21).faults()).extracting(Fault::device).containsExactly("A3");
        assertThat(run.errors().getMax()).isLessThan(0.2);
    }

    @Test
    void callsANodeFaultyFromWhenItFailed() {
        Run run = hall().node("b", Scene.circle(5, 5, 2, 1))
                .node("c", Scene.circle(14, 12, 3, 1))
                .radio((t, node, peer, distance) ->
                        t > 20 && (node.equals("b") || peer.equals("b")) ? distance / 10 : distance)
                .smooth(35);

        assertThat(run.of("b").during(0, 19.7).statuses()).containsExactly(Status.GOOD);
        assertThat(run.of("b").after(20.2).statuses()).containsExactly(Status.FAULTY);
        assertThat(run.without("b").errors().getMax()).isLessThan(0.2);
    }

    @Test
    void usesOdometryThroughAGapAndNotThroughASlip() {
        Scene scene = OdometryTest.hall()
                .hertz(4)
                .radio((t, node, peer, distance) -> t > 40 && t < 80 ? Double.NaN : distance)
                .odometry(
                        "robot",
                        (t, step) -> t > 100 && t < 110 ? Odometry.of(t, "robot", 0.4, 0) : OdometryTest.worn(t, step));
        Run run = scene.smooth(130);

        assertThat(run.during(42, 78).statuses()).containsExactly(Status.COASTING);
        assertThat(run.errors().getMax()).isLessThan(0.4);
        assertThat(run.held()).isGreaterThan(0.9);
        assertThat(OdometryTest.worstHeading(scene, run.during(0.2, 95))).isLessThan(0.1);
    }

    @ParameterizedTest
    @EnumSource(names = {"AT_ONCE", "IN_TURN"})
    void smoothsTimeDifferences(Scene.Arrivals arrivals) {
        Scene scene = TimeDifferencesTest.hall(arrivals)
                .radio((t, node, peer, distance) -> distance - (peer.equals("A1") && t > 30 ? 5 : 0));
        Run run = scene.smooth(50);

        assertThat(run.errors().getAverage())
                .isLessThan(0.6 * scene.run(50).after(5).errors().getAverage());
        assertThat(run.held()).isGreaterThan(0.9);
        assertThat(run.faults()).containsExactly(new Fault("A1", true, Fault.Kind.CLOCK));
    }

    @Test
    void smoothsAConvoyBetweenItsAnchorsFixes() {
        Scene scene = MovingAnchorsTest.convoy(3).fixes(1, 0.02, t -> true);
        Run run = scene.smooth(30);

        assertThat(run.errors().getAverage()).isLessThan(0.06);
        assertThat(run.held()).isGreaterThan(0.9);
        assertThat(run.positions()).allMatch(position -> position.node().startsWith("n"));
    }

    @Test
    void keepsToTheHeightAndTheBounds() {
        TrackingOptions options =
                TrackingOptions.defaults().withHeight(1).withBounds(new Bounds(Point.of(0, 5), Point.of(20, 20)));
        Run run = new Scene()
                .anchor(0, 0, 3)
                .anchor(20, 0, 3)
                .anchor(10, 20, 3)
                .node("a", t -> Point.of(2 + t / 2, 5, 1))
                .options(options)
                .smooth(30);

        assertThat(run.fixes())
                .allMatch(fix -> fix.point().zOrZero() == 1 && fix.point().y() >= 5);
        assertThat(run.errors().getMax()).isLessThan(0.15);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-9, 200_000, 1e8})
    void nonsenseIsNeverGood(double metres) {
        Random random = new Random(1);
        Run run = hall().node("b", Scene.circle(5, 5, 2, 1))
                .noise(0)
                .radio((t, node, peer, distance) -> metres * random.nextDouble())
                .smooth(10);

        assertThat(run.after(2).statuses()).doesNotContain(Status.GOOD);
    }

    /** Two fleets of 400 s each, in a backlog that holds about a minute of one. */
    @Test
    void stretchesJoinWithEachPositionOnceAndNoWorse() {
        Scene scene = hall();
        Run whole = scene.smooth(400);
        List<Position> positions = new ArrayList<>();
        PendingWindows backlog =
                new PendingWindows(TrackingOptions.defaults(), positions::add, position -> {}, 5_000, 9_000);
        Fleets fleets = new Fleets(TrackingOptions.defaults(), backlog::open, rejection -> {});
        for (String fleet : List.of("one", "two")) {
            scene.anchors()
                    .forEach(anchor -> fleets.putAnchor(new Anchor(fleet, anchor.id(), anchor.point(), 0, null)));
        }
        for (Measurement measured : scene.measure(400)) {
            Range range = (Range) measured;
            List.of("one", "two")
                    .forEach(fleet -> fleets.accept(
                            new Range(fleet, range.time(), range.node(), range.peer(), range.distance(), 0)));
        }
        assertThat(positions).hasSizeGreaterThan(whole.positions().size());
        fleets.flush();
        backlog.flush();

        Run pieced = new Run(positions, scene::truth)
                .only(position -> position.fleet().equals("two"));
        assertThat(pieced.positions().stream().map(Position::time))
                .containsExactlyElementsOf(
                        whole.positions().stream().map(Position::time).toList());
        assertThat(pieced.errors().getAverage()).isLessThan(1.1 * whole.errors().getAverage());
        assertThat(pieced.errors().getMax()).isLessThan(0.2);
    }

    @Test
    void smoothsNothingAcrossAMovedAnchorAndGivesTheLivePositionsToo() {
        Scene before = Scene.square(20).node("a", OdometryTest.EIGHT);
        Scene after = new Scene()
                .anchor(0, 0)
                .anchor(20, 0)
                .anchor(26, 26)
                .anchor(0, 20)
                .node("a", OdometryTest.EIGHT);
        List<Position> positions = new ArrayList<>();
        List<Position> live = new ArrayList<>();
        Smoother smoother = new Smoother(TrackingOptions.defaults(), positions::add, live::add, rejection -> {});
        before.anchors().forEach(smoother::putAnchor);
        before.measure(20).forEach(smoother::accept);
        smoother.flush();
        smoother.putAnchor(after.anchors().get(2));
        after.measure(40).stream()
                .filter(measured -> measured.time() >= Times.micros(20))
                .forEach(smoother::accept);
        smoother.flush();

        assertThat(new Run(positions, before::truth).errors().getMax()).isLessThan(0.2);
        assertThat(live).startsWith(before.run(20).positions().toArray(Position[]::new));
    }

    @Test
    void refusesTheRelaxation() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Smoother(
                        TrackingOptions.defaults().withEstimator(Estimator.RELAXATION),
                        position -> {},
                        rejection -> {}))
                .withMessageContaining("relaxation");
    }
}
