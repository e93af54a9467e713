package io.rangeflow.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import io.rangeflow.model.Fault;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Point;
import io.rangeflow.model.Range;
import io.rangeflow.model.Status;
import io.rangeflow.model.TimeDifference;
import io.rangeflow.tracking.Scene.Arrivals;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TimeDifferencesTest {
    static Scene hall(Arrivals arrivals) {
        return Scene.square(30)
                .anchor(15, -3)
                .anchor(15, 33)
                .anchor(-3, 15)
                .anchor(33, 15)
                .node("a", Scene.circle(15, 15, 10, 1.2))
                .node("b", Scene.circle(10, 18, 5, 0.8))
                .noise(0.1)
                .differences(arrivals);
    }

    @ParameterizedTest
    @EnumSource(names = {"AT_ONCE", "IN_TURN"})
    void tracksWithNoFirstGuessAndAnHonestRadius(Arrivals arrivals) {
        Run run = hall(arrivals).run(90).after(2);

        assertThat(run.errors().getAverage()).isLessThan(0.1);
        assertThat(run.held()).isBetween(0.9, 0.995);
        assertThat(run.shareOf(Status.GOOD)).isGreaterThan(0.99);
        assertThat(run.faults()).isEmpty();
    }

    @Test
    void findsTagsAllOverASiteInSpace() {
        Scene scene = new Scene()
                .anchor(0, 0, 3)
                .anchor(20, 0, 0.3)
                .anchor(20, 15, 3)
                .anchor(0, 15, 0.3)
                .anchor(10, 0, 3)
                .anchor(10, 15, 2.5);
        Random random = new Random(1);
        for (int k = 0; k < 40; k++) {
            Point at =
                    Point.of(-2 + 24 * random.nextDouble(), -2 + 19 * random.nextDouble(), 0.5 + random.nextDouble());
            scene.node("t" + k, t -> at);
        }
        Run run = scene.hertz(1).differences(Arrivals.AT_ONCE).run(20).after(5);

        assertThat(run.medianError()).isLessThan(0.08);
        assertThat(run.held()).isGreaterThan(0.9);
        assertThat(run.misled()).isZero();
        assertThat(run.shareOf(Status.GOOD)).isGreaterThan(0.85);
    }

    @Test
    void twoAnchorsFixNothingAndThreeMayLeaveTwoPlaces() {
        Scene two = new Scene().anchor(0, 0).anchor(20, 0).node("a", t -> Point.of(6, 7));
        Scene three = new Scene()
                .anchor(0, 0)
                .anchor(20, 0)
                .anchor(10, 15)
                .node("inside", t -> Point.of(9, 6))
                .node("behind", t -> Point.of(-8, -4.5));
        Run run = three.differences(Arrivals.AT_ONCE).noise(0.02).run(30).after(2);

        assertThat(two.differences(Arrivals.AT_ONCE).run(10).statuses()).doesNotContain(Status.GOOD);
        assertThat(run.of("inside").statuses()).containsExactly(Status.GOOD);
        assertThat(run.of("behind").statuses()).containsExactly(Status.AMBIGUOUS);
    }

    @ParameterizedTest
    @CsvSource({
        "AT_ONCE, A1, 4",
        "AT_ONCE, A1, -4",
        "AT_ONCE, A5, -30",
        "IN_TURN, A3, 4",
        "IN_TURN, A3, -4",
        "IN_TURN, A1, 300"
    })
    void namesAnAnchorWithABadClockAndLetsItBack(Arrivals arrivals, String anchor, double metres) {
        Run run = hall(arrivals)
                .radio((t, node, peer, distance) -> distance + (peer.equals(anchor) && t > 20 && t < 50 ? metres : 0))
                .run(60);

        assertThat(run.faults()).containsExactly(new Fault(anchor, true, Fault.Kind.CLOCK));
        assertThat(run.during(32, 50).positions())
                .noneMatch(position -> position.faults().isEmpty());
        assertThat(run.after(56).faults()).isEmpty();
        assertThat(run.after(2).errors().getMax()).isLessThan(0.5);
        assertThat(run.after(2).shareOf(Status.GOOD)).isGreaterThan(0.95);
    }

    @ParameterizedTest
    @CsvSource({
        "AT_ONCE, -1, with the other sign",
        "IN_TURN, -1, with the other sign",
        "AT_ONCE, 3.3356, as nanoseconds or feet",
        "IN_TURN, 3.3356, as nanoseconds or feet"
    })
    void saysWhenSignOrUnitIsWrongAndRecoversOnceItIsMended(Arrivals arrivals, double factor, String how) {
        Run run = Scene.square(8)
                .anchor(4, -1)
                .anchor(4, 9)
                .node("a", Scene.circle(4, 4, 2, 0.5))
                .noise(0.05)
                .differences(arrivals)
                .radio((t, node, peer, distance) -> t < 30 ? 20 + factor * distance : distance)
                .run(60);

        assertThat(run.during(4, 30).positions())
                .isNotEmpty()
                .allMatch(position -> position.status() == Status.AMBIGUOUS)
                .allMatch(position -> position.reason().endsWith("the differences fit better " + how));
        assertThat(run.during(4, 30).held()).isGreaterThan(0.9);

        assertThat(run.after(45).statuses()).containsExactly(Status.GOOD);
        assertThat(run.after(45).errors().getMax()).isLessThan(0.3);
    }

    @ParameterizedTest
    @EnumSource(names = {"AT_ONCE", "IN_TURN"})
    void blockedPathsOfEitherSignDoLittleHarm(Arrivals arrivals) {
        Run run = hall(arrivals)
                .radio((t, node, peer, distance) -> {
                    SplittableRandom spell = new SplittableRandom(Objects.hash((int) (t / 2), node, peer));
                    return distance + (spell.nextDouble() < 0.12 ? 0.5 + 3 * spell.nextDouble() : 0);
                })
                .run(90)
                .after(5);

        assertThat(run.errors().getAverage()).isLessThan(0.14);
        assertThat(run.held()).isGreaterThan(0.9);
        assertThat(run.misled()).isLessThan(0.01);
        assertThat(run.faults()).isEmpty();
    }

    @Test
    void aDifferenceAndTwoRangesFixWhatNeitherCan() {
        Scene scene = new Scene()
                .anchor(0, 0)
                .anchor(20, 0)
                .anchor(20, 20)
                .anchor(0, 20)
                .node("a", Scene.circle(10, 10, 5, 1));
        List<Measurement> mixed = new ArrayList<>(scene.measure(40));
        mixed.removeIf(measured -> !Set.of("A1", "A2").contains(((Range) measured).peer()));
        scene.differences(Arrivals.IN_TURN).measure(40).stream()
                .filter(measured -> ((TimeDifference) measured).peer().equals("A3"))
                .forEach(mixed::add);
        mixed.sort(Comparator.comparingLong(Measurement::time));
        Run run = Run.of(TrackingOptions.defaults(), scene.anchors(), mixed, scene::truth)
                .after(3);

        assertThat(run.errors().getMax()).isLessThan(0.3);
        assertThat(run.shareOf(Status.GOOD)).isGreaterThan(0.95);
    }

    @Test
    void theRelaxationRejectsThemAndOdometry() {
        List<Rejection> rejections = new ArrayList<>();
        Tracker tracker = new Tracker(
                TrackingOptions.defaults().withEstimator(Estimator.RELAXATION), position -> {}, rejections::add);
        hall(Arrivals.AT_ONCE).anchors().forEach(tracker::putAnchor);
        tracker.accept(Range.of(0, "a", "A1", 5));
        tracker.accept(TimeDifference.of(0, "a", "A1", "A2", 1));
        tracker.accept(Odometry.of(0, "a", 0.1, 0));
        tracker.flush();

        assertThat(rejections)
                .hasSize(2)
                .allMatch(rejection -> rejection.detail().contains("only ranges"));
    }

    @Test
    void differencesThatFitNoPlaceAreNotGood() {
        Run run = hall(Arrivals.AT_ONCE)
                .radio((t, node, peer, distance) -> distance + 3 * (peer.hashCode() * 7 % 5))
                .run(30)
                .after(3);

        assertThat(run.misled()).isZero();
        assertThat(run.shareOf(Status.GOOD)).isLessThan(0.05);
    }
}
