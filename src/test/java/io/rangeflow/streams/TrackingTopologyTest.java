package io.rangeflow.streams;

import static io.rangeflow.streams.TopologyRig.SQUARE;
import static org.assertj.core.api.Assertions.assertThat;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.model.Status;
import io.rangeflow.simulation.Scenario;
import io.rangeflow.simulation.Simulation;
import io.rangeflow.tracking.Estimator;
import io.rangeflow.tracking.Tracker;
import io.rangeflow.tracking.TrackingOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrackingTopologyTest {
    private static final Point PLACE = Point.of(3, 4);

    @TempDir
    Path state;

    private TopologyRig rig;

    @AfterEach
    void close() {
        rig.close();
    }

    private void start(TrackingOptions options, List<Anchor> anchors) {
        rig = new TopologyRig(state, options, 1);
        anchors.forEach(rig::put);
    }

    @Test
    void closesAWindowWhenEventTimeHasPassedItsGrace() {
        start(TrackingOptions.defaults(), SQUARE);
        rig.measure(0.05, "tag", PLACE, SQUARE);
        rig.measure(0.25, "tag", PLACE, SQUARE);
        assertThat(rig.positions()).isEmpty();
        rig.measure(0.3, "tag", PLACE, SQUARE);
        assertThat(rig.positions()).singleElement().satisfies(position -> {
            assertThat(position.time()).isEqualTo(100_000);
            assertThat(position.fix().point().distanceTo(PLACE)).isLessThan(0.05);
        });
    }

    @Test
    void closesTheLastWindowWhenInputGoesQuiet() {
        start(TrackingOptions.defaults(), SQUARE);
        rig.measure(0.05, "tag", PLACE, SQUARE);
        rig.driver.advanceWallClockTime(Duration.ofSeconds(1));
        assertThat(rig.positions()).isEmpty();
        rig.goQuiet();
        assertThat(rig.positions()).hasSize(1);
    }

    @Test
    void keysPositionsByNodeAndStampsThemWithTheWallClock() {
        start(TrackingOptions.defaults(), SQUARE);
        rig.measure(0, "tag", PLACE, SQUARE);
        rig.goQuiet();
        var record = rig.driver
                .createOutputTopic("positions", new StringDeserializer(), new ByteArrayDeserializer())
                .readRecord();
        assertThat(record.key()).isEqualTo("tag");
        assertThat(record.getRecordTime()).isAfter(TopologyRig.START);
    }

    @Test
    void sendsALateRangeToRejects() {
        start(TrackingOptions.defaults(), SQUARE);
        rig.measure(1, "tag", PLACE, SQUARE);
        rig.measure(2, "tag", PLACE, SQUARE);
        rig.send(Range.of(0.5, "slow", "A", 5));
        assertThat(rig.rejects()).singleElement().satisfies(reject -> {
            assertThat(reject.getReason()).hasToString("late");
            assertThat(reject.getNode()).hasToString("slow");
            assertThat(reject.getTime()).isEqualTo(0.5);
        });
    }

    @Test
    void givesEachFleetItsOwnAnchorsAndClock() {
        List<Anchor> shifted = SQUARE.stream()
                .map(it -> new Anchor(
                        "other",
                        it.id(),
                        Point.of(it.point().x() + 100, it.point().y()),
                        0,
                        null))
                .toList();
        start(TrackingOptions.defaults(), SQUARE);
        shifted.forEach(rig::put);
        rig.measure(1.7e9, "tag", Point.of(103, 4), shifted);
        rig.measure(1.7e9 + 1, "tag", Point.of(103, 4), shifted);
        rig.measure(0, "tag", PLACE, SQUARE);
        rig.goQuiet();
        assertThat(rig.rejects()).isEmpty();
        List<Position> positions = rig.positions();
        assertThat(positions).extracting(Position::fleet).contains("default", "other");
        assertThat(positions).allSatisfy(position -> {
            Point truth = position.fleet().equals("other") ? Point.of(103, 4) : PLACE;
            assertThat(position.fix().point().distanceTo(truth)).isLessThan(0.05);
        });
    }

    @Test
    void needsFewerUpdatesFromAWarmStartThanFromAColdOne() {
        Simulation simulation = new Simulation(Scenario.defaults().withNodes(12).withSpeed(0, 0));
        TrackingOptions options =
                TrackingOptions.defaults().withEstimator(Estimator.RELAXATION).withWindow(Duration.ofMillis(200));
        start(options, simulation.anchors());
        List<Range> round = simulation.nextRound();
        round.forEach(rig::send);
        round.forEach(
                it -> rig.send(new Range(it.fleet(), it.time() + 200_000, it.node(), it.peer(), it.distance(), 0)));
        rig.goQuiet();
        assertThat(rig.updates).hasSize(2);
        assertThat(rig.updates.get(1)).isLessThan(rig.updates.get(0) / 2);
    }

    @Test
    void inventsNoCoordinatesOnceTheAnchorsHaveLeft() {
        start(TrackingOptions.defaults(), SQUARE);
        SQUARE.forEach(anchor -> rig.anchors.pipeInput(anchor.id(), (byte[]) null));
        rig.measure(0, "tag", PLACE, SQUARE);
        rig.goQuiet();
        assertThat(rig.positions()).hasSize(5).allMatch(it -> it.status() == Status.UNANCHORED && it.fix() == null);
    }

    @Test
    void followsAnAnchorThatIsMoved() {
        start(TrackingOptions.defaults(), SQUARE);
        rig.measure(0, "tag", PLACE, SQUARE);
        rig.goQuiet();
        List<Anchor> moved = List.of(Anchor.of("A", -20, 0), Anchor.of("B", 10, -20), SQUARE.get(2), SQUARE.get(3));
        moved.forEach(rig::put);
        rig.measure(0.2, "tag", PLACE, moved);
        rig.goQuiet();
        assertThat(rig.positions())
                .hasSize(2)
                .allMatch(it -> it.rangesUsed() == 4 && it.fix().point().distanceTo(PLACE) < 0.05);
    }

    @Test
    void dropsAllButTheAnchorsOfAFleetThatIsLongGone() {
        start(TrackingOptions.defaults(), SQUARE);
        rig.measure(0, "tag", PLACE, SQUARE);
        rig.goQuiet();
        rig.driver.advanceWallClockTime(Duration.ofDays(6));
        assertThat(storedKinds()).contains('N');
        rig.driver.advanceWallClockTime(Duration.ofDays(2));
        assertThat(storedKinds()).containsOnly('A', 'L');
        rig.measure(0, "tag", PLACE, SQUARE);
        rig.goQuiet();
        assertThat(rig.positions()).hasSize(2).allMatch(it -> it.fix() != null);
    }

    @Test
    void givesThePositionsOfADirectTracker() {
        Simulation simulation = new Simulation(
                Scenario.defaults().withNodes(4).withDimensions(3).withStart(1_790_000_000_123_457L));
        start(TrackingOptions.defaults(), simulation.anchors());
        List<Position> direct = new ArrayList<>();
        Tracker tracker = new Tracker(TrackingOptions.defaults(), direct::add, rejection -> {});
        simulation.anchors().forEach(tracker::putAnchor);
        simulation.run(Duration.ofSeconds(2), range -> {
            tracker.accept(range);
            rig.send(range);
        });
        tracker.flush();
        rig.goQuiet();
        assertThat(rig.positions()).isNotEmpty().isEqualTo(direct);
    }

    private List<Character> storedKinds() {
        List<Character> kinds = new ArrayList<>();
        try (var entries =
                rig.driver.<Bytes, byte[]>getKeyValueStore("rangeflow-state").all()) {
            entries.forEachRemaining(entry -> kinds.add((char) entry.key.get()[0]));
        }
        return kinds;
    }
}
