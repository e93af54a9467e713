package example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.rangeflow.events.Event;
import io.rangeflow.events.EventDetector;
import io.rangeflow.events.EventRules;
import io.rangeflow.events.Zone;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.model.Status;
import io.rangeflow.streams.EventTopology;
import io.rangeflow.streams.TrackingSerdes;
import io.rangeflow.testkit.TrackingTestKit;
import io.rangeflow.tracking.TrackingOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Test;

class ExamplesTest {
    @Test
    void theSolverFindsTheTag() {
        assertEquals(0, Locate.locate().positions().get("tag").distanceTo(Point.of(3, 4)), 0.02);
    }

    @Test
    void theTrackerFindsTheTag() {
        assertEquals(0, Follow.track().get(0).fix().point().distanceTo(Point.of(3, 4)), 0.05);
    }

    @Test
    void theSmootherSettlesAStartThatOneAnchorHeard() {
        List<Anchor> anchors = List.of(Anchor.of("A", 0, 0), Anchor.of("B", 10, 0), Anchor.of("C", 0, 10));
        List<Range> log = new ArrayList<>();
        for (int step = 0; step < 50; step++) {
            for (Anchor anchor : anchors.subList(0, step < 5 ? 1 : 3)) {
                log.add(Range.of(step / 10.0, "tag", anchor.id(), anchor.point().distanceTo(Point.of(3, 4))));
            }
        }

        assertEquals(0, Hindsight.smooth(anchors, log).get(0).fix().point().distanceTo(Point.of(3, 4)), 0.05);
    }

    @Test
    void theTagEntersAZone() {
        List<Position> positions = Follow.track();

        List<Event> events = new ArrayList<>();
        EventDetector detector = new EventDetector(EventRules.defaults(), events::add);
        detector.putZone(Zone.of("hall", Point.of(-5, -5), Point.of(15, -5), Point.of(15, 15), Point.of(-5, 15)));
        positions.forEach(detector);

        assertEquals(List.of("hall"), events.stream().map(Event::zone).toList());
    }

    @Test
    void warnsOfAForkliftNearAPerson() {
        var topology = Alerts.topology(TrackingSerdes.withoutRegistry(), EventTopology.serdeWithoutRegistry());
        try (TrackingTestKit kit = TrackingTestKit.start(topology)) {
            kit.anchors(Anchor.of("A", 0, 0), Anchor.of("B", 10, 0), Anchor.of("C", 0, 10));
            kit.zones(Zone.of("aisle", Point.of(4, 0), Point.of(10, 0), Point.of(10, 10), Point.of(4, 10)));
            for (int step = 0; step < 40; step++) {
                kit.measure(step / 10.0, "f1", Point.of(1 + step / 10.0, 4)).measure(step / 10.0, "p1", Point.of(6, 4));
            }
            kit.advance(Duration.ofSeconds(3));

            var text = new StringDeserializer();
            var alerts = kit.driver().createOutputTopic("alerts", text, text);
            assertEquals(List.of("f1 is near p1"), alerts.readValuesToList());
            assertEquals(
                    2,
                    kit.events().stream()
                            .filter(event -> event.type() == Event.Type.ENTER)
                            .count());
        }
    }

    @Test
    void followsAForklift() {
        try (TrackingTestKit kit = TrackingTestKit.start(TrackingOptions.defaults())) {
            kit.anchors(Anchor.of("A", 0, 0), Anchor.of("B", 10, 0), Anchor.of("C", 0, 10));
            for (int step = 0; step < 20; step++) {
                kit.measure(step / 10.0, "forklift", Point.of(2 + step / 10.0, 4));
            }
            kit.advance(Duration.ofSeconds(3));

            kit.assertNear("forklift", Point.of(4, 4), 0.15);
            assertEquals(Status.GOOD, kit.latest("forklift").status());
        }
    }

    @Test
    void raisesAnAlertFromARecordedLog() throws Exception {
        try (TrackingTestKit kit = TrackingTestKit.start(Geofence.topology(TrackingSerdes.withoutRegistry()))) {
            kit.replay(Path.of("log/ranges.csv"), Path.of("log/anchors.csv"));
            kit.advance(Duration.ofSeconds(3));

            var text = new StringDeserializer();
            var alerts = kit.driver().createOutputTopic("alerts", text, text);
            assertEquals(List.of("forklift is in the loading bay"), alerts.readValuesToList());
        }
    }
}
