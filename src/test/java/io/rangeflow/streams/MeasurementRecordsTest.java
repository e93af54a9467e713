package io.rangeflow.streams;

import static io.rangeflow.streams.TopologyRig.SQUARE;
import static io.rangeflow.streams.TopologyRig.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.rangeflow.avro.RejectRecord;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.model.Status;
import io.rangeflow.model.TimeDifference;
import io.rangeflow.model.Times;
import io.rangeflow.simulation.NetworkKind;
import io.rangeflow.simulation.Scenario;
import io.rangeflow.simulation.Simulation;
import io.rangeflow.streams.internal.records.Rejects;
import io.rangeflow.testkit.TrackingTestKit;
import io.rangeflow.tracking.Tracker;
import io.rangeflow.tracking.TrackingOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TestInputTopic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Odometry, time differences and moving anchors through the topology. */
class MeasurementRecordsTest {
    private static final Scenario EVERYTHING =
            Scenario.of(NetworkKind.CONVOY).withNodes(4).withDifferences(true).withOdometry(true);

    private static List<Measurement> simulate(Scenario scenario) {
        List<Measurement> all = new ArrayList<>();
        new Simulation(scenario).measure(Duration.ofSeconds(4), all::add);
        return all;
    }

    private static List<Position> direct(List<Measurement> measurements) {
        List<Position> positions = new ArrayList<>();
        Tracker tracker = new Tracker(TrackingOptions.defaults(), positions::add, rejection -> {});
        measurements.forEach(tracker::accept);
        tracker.flush();
        assertThat(positions).anyMatch(position -> position.status() == Status.GOOD);
        return positions;
    }

    private static TestInputTopic<String, byte[]> raw(TrackingTestKit kit, String topic) {
        return kit.driver().createInputTopic(topic, new StringSerializer(), new ByteArraySerializer());
    }

    private static List<Position> finish(TrackingTestKit kit) {
        List<Position> positions = kit.advance(Duration.ofSeconds(3))
                .advance(Duration.ofSeconds(3))
                .positions();
        assertThat(kit.rejects()).isEmpty();
        return positions;
    }

    private static void sendAsAnchor(TrackingTestKit kit, AnchorFix fix, String more) {
        Point at = fix.anchor().point();
        raw(kit, "anchors")
                .pipeInput(
                        fix.node(),
                        text("{'anchor':'%s','x':%s,'y':%s,'time':%s%s}"
                                .formatted(fix.node(), at.x(), at.y(), Times.seconds(fix.time()), more)));
    }

    @Test
    void givesThePositionsOfADirectRunWithTheirHeadings() {
        List<Measurement> all = simulate(EVERYTHING);
        try (TrackingTestKit kit = TrackingTestKit.start(TrackingOptions.defaults())) {
            all.forEach(kit::pipe);
            assertThat(finish(kit))
                    .isEqualTo(direct(all))
                    .anyMatch(
                            position -> position.fix() != null && position.fix().heading() != null);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void takesFixesOnTheAnchorsTopicAlikeLiveOrAllAtOnce(boolean live) {
        List<Measurement> all = simulate(Scenario.of(NetworkKind.CONVOY).withNodes(4));
        List<Measurement> sent = new ArrayList<>(all);
        sent.sort(Comparator.comparing(each -> !live && each instanceof Range));
        try (TrackingTestKit kit =
                TrackingTestKit.start(TrackingTopology.of(TrackingOptions.defaults(), TopologyRig.SERDES)
                        .build())) {
            for (Measurement each : sent) {
                if (each instanceof AnchorFix fix) {
                    sendAsAnchor(kit, fix, ",'accuracy':0.05");
                    kit.advance(Duration.ofMillis(live ? 66 : 3000));
                } else {
                    kit.pipe(each);
                }
            }
            assertThat(finish(kit)).isEqualTo(direct(all));
        }
    }

    @Test
    void followsAnAnchorThatIsSeenToMoveThoughItGivesNoAccuracy() {
        Scenario convoy = Scenario.of(NetworkKind.CONVOY).withNodes(4);
        List<Measurement> all = simulate(convoy);
        try (TrackingTestKit kit = TrackingTestKit.start(TrackingOptions.defaults())) {
            all.stream().filter(AnchorFix.class::isInstance).forEach(fix -> sendAsAnchor(kit, (AnchorFix) fix, ""));
            all.stream().filter(Range.class::isInstance).forEach(kit::pipe);
            Position early = finish(kit).stream()
                    .filter(position -> position.time() >= 2_000_000)
                    .findFirst()
                    .orElseThrow();
            assertThat(early.fix().point().distanceTo(new Simulation(convoy).truth(early.node(), early.time())))
                    .isLessThan(1);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'time':1800000000",
                "'time':'2024-03-01'",
                "'time':1800000000000,'accuracy':0.02",
                "'time':-1e9,'accuracy':0.02",
                "'time':{},'accuracy':'high'"
            })
    void anchorsThatStandMayBearAnyTime(String more) {
        try (TrackingTestKit plain = TrackingTestKit.start(TrackingOptions.defaults());
                TrackingTestKit stamped = TrackingTestKit.start(TrackingOptions.defaults())) {
            for (Anchor anchor : SQUARE) {
                plain.anchors(anchor);
                raw(stamped, "anchors")
                        .pipeInput(
                                anchor.id(),
                                text("{'anchor':'%s','x':%s,'y':%s,%s}"
                                        .formatted(
                                                anchor.id(),
                                                anchor.point().x(),
                                                anchor.point().y(),
                                                more)));
            }
            for (TrackingTestKit kit : List.of(plain, stamped)) {
                SQUARE.forEach(anchor ->
                        kit.pipe(Range.of(1, "tag", anchor.id(), anchor.point().distanceTo(Point.of(3, 4)))));
            }
            assertThat(finish(stamped)).isEqualTo(finish(plain));
            stamped.assertNear("tag", Point.of(3, 4), 0.05);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ranges              | {'time':1,'node':'n','distance':1,'turn':0}             | "-measurements"
            ranges-measurements | {'time':1,'node':'n','distance':1}                      | exactly one of the fields
            ranges-measurements | {'time':1,'node':'n','turn':1}                          | "distance" is missing
            ranges-measurements | {'time':1,'node':'n','peer':'A','difference':1}         | "reference" is missing
            ranges-measurements | {'node':'n','distance':1,'turn':0}                      | "time" is missing
            ranges-measurements | {'time':1,'anchor':'V','latitude':1,'longitude':2}      | --origin
            ranges-measurements | [{'time':1,'node':'n','distance':NaN,'turn':0}]         | the distance is not a number
            anchors             | {'time':1,'anchor':'V','x':1,'y':2,'accuracy':-1}       | is negative
            """)
    void rejectsABadRecord(String topic, String value, String detail) {
        try (TrackingTestKit kit = TrackingTestKit.start(TrackingOptions.defaults())) {
            raw(kit, topic).pipeInput(text(value));
            assertThat(kit.rejects()).singleElement().satisfies(reject -> {
                assertThat(reject.getTopic()).hasToString(topic);
                assertThat(reject.getDetail()).contains(detail);
                assertThatCode(() -> Rejects.toRejection(reject)).doesNotThrowAnyException();
            });
        }
    }

    @Test
    void aRejectedDifferenceCannotBeTakenForARange() {
        TimeDifference stray = TimeDifference.of(1, "n", "A", "B", -2);
        try (TrackingTestKit kit = TrackingTestKit.start(TrackingOptions.defaults())) {
            RejectRecord reject = kit.pipe(stray)
                    .advance(Duration.ofSeconds(3))
                    .advance(Duration.ofSeconds(3))
                    .rejects()
                    .get(0);
            assertThat(reject.getPeer()).isNull();
            assertThat(Rejects.toRejection(reject).measurement()).isEqualTo(stray);
        }
    }

    @Test
    void theKitSaysWhenATopologyReadsOnlyRanges() {
        try (TrackingTestKit kit =
                TrackingTestKit.start(TrackingTopology.of(TrackingOptions.defaults(), TopologyRig.SERDES)
                        .build())) {
            assertThatIllegalStateException()
                    .isThrownBy(() -> kit.pipe(Odometry.of(1, "n", 0, 0)))
                    .withMessageContaining("withMeasurements");
        }
    }
}
