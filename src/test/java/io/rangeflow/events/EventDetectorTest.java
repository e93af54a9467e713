package io.rangeflow.events;

import static io.rangeflow.events.Event.Type.APART;
import static io.rangeflow.events.Event.Type.ENTER;
import static io.rangeflow.events.Event.Type.EXIT;
import static io.rangeflow.events.Event.Type.NEAR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.rangeflow.model.Covariance;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Geodetic;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.model.Status;
import io.rangeflow.model.Times;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** From positions that are made up, so that each rule is met exactly. */
class EventDetectorTest {
    private static final Zone BAY = Walk.box("bay", 0, 0, 10, 10);
    private static final Covariance ANY = new Covariance(1, 0, 1, 0, 0, 0);

    private final List<Event> events = new ArrayList<>();
    private EventDetector detector = new EventDetector(EventRules.defaults(), events::add);
    private double now;

    private void give(String node, Status status, Fix fix) {
        detector.accept(
                new Position(Range.DEFAULT_FLEET, Times.micros(now), node, status, "", fix, 4, List.of(), null));
    }

    private static Fix fix(Point place, double radius) {
        return new Fix(place, Point.of(0, 0), ANY, radius, null, place.z() == null ? 0 : radius);
    }

    /** For a second, ten times. */
    private void stay(String node, Status status, Fix fix) {
        for (int i = 0; i < 10; i++) {
            now += 0.1;
            give(node, status, fix);
        }
    }

    private void stay(String node, Point place) {
        stay(node, Status.GOOD, fix(place, 0.1));
    }

    private List<String> taken() {
        List<String> words = events.stream()
                .map(event -> event.node() + " " + event.type().label() + " "
                        + Objects.requireNonNullElse(event.zone(), event.peer()))
                .toList();
        events.clear();
        return words;
    }

    @Test
    void aDoubtfulPositionRaisesNothing() {
        detector.putZone(BAY);

        stay("wide", Status.GOOD, fix(Point.of(2, 5), 2));
        stay("mirrored", Status.AMBIGUOUS, fix(Point.of(5, 5), 0.1));
        stay("predicted", Status.COASTING, fix(Point.of(5, 5), 0.1));
        assertThat(taken()).isEmpty();

        stay("wide", Status.GOOD, fix(Point.of(3, 5), 2));
        stay("wide", Status.AMBIGUOUS, fix(Point.of(-30, 5), 0.1));
        stay("wide", Status.GOOD, fix(Point.of(-2, 5), 2));
        assertThat(taken()).containsExactly("wide enter bay");
    }

    @Test
    void onePositionJustPastTheMarginIsNotEnoughAndOneFarPastItIs() {
        detector.putZone(BAY);
        stay("tag", Point.of(0, 5));

        now += 0.1;
        give("tag", Status.GOOD, fix(Point.of(0.3, 5), 0.1));
        stay("tag", Point.of(0, 5));
        assertThat(taken()).isEmpty();

        now += 0.1;
        give("tag", Status.GOOD, fix(Point.of(0.6, 5), 0.1));
        assertThat(taken()).containsExactly("tag enter bay");
    }

    @Test
    void aHoleIsOutsideAndAnyPartOfAZoneInside() {
        List<Point> hole = Walk.box("hole", 4, 4, 6, 6).polygons().get(0).get(0);
        List<List<Point>> annex = Walk.box("annex", 500, 0, 510, 10).polygons().get(0);
        detector.putZone(new Zone(
                BAY.fleet(),
                "bay",
                List.of(List.of(BAY.polygons().get(0).get(0), hole), annex),
                false,
                BAY.minZ(),
                BAY.maxZ()));

        Stream.of(Point.of(2, 2), Point.of(505, 5), Point.of(5, 5), Point.of(8, 8), Point.of(9000, 0))
                .forEach(place -> stay("tag", place));

        assertThat(events)
                .extracting(Event::type, event -> event.place().x())
                .containsExactly(tuple(ENTER, 2.0), tuple(EXIT, 5.0), tuple(ENTER, 8.0), tuple(EXIT, 9000.0));
    }

    @Test
    void aNodeThatClimbsLeavesOneStoreyBeforeItEntersTheNext() {
        detector.putZone(Walk.box("upper", 0, 0, 10, 10).withHeights(0, 3));
        detector.putZone(Walk.box("attic", 0, 0, 10, 10).withHeights(3, 6));

        stay("tag", Point.of(5, 5, 1));
        stay("tag", Point.of(5, 5, 3.1));
        assertThat(taken()).containsExactly("tag enter upper");

        stay("tag", Point.of(5, 5, 4));
        assertThat(taken()).containsExactly("tag exit upper", "tag enter attic");
    }

    @Test
    void aHeightThatIsGivenAsAFloorsIsOnThatFloor() {
        detector.putZone(Walk.box("lower", 0, 0, 10, 10).withHeights(0, 3));
        detector.putZone(Walk.box("upper", 0, 0, 10, 10).withHeights(3, 6));

        stay("tag", Status.GOOD, new Fix(Point.of(5, 5, 3), Point.of(0, 0, 0), ANY, 0.1, null, 0));

        assertThat(taken()).containsExactly("tag enter upper");
    }

    @Test
    void aZoneInDegreesIsMetByLatitudeAndLongitude() {
        LocalFrame frame = new LocalFrame(new Geodetic(59.9, 10.7, 300));
        List<Point> degrees = Walk.box("far", 2000, 0, 2010, 10).polygons().get(0).get(0).stream()
                .map(frame::toGeodetic)
                .map(corner -> Point.of(corner.longitude(), corner.latitude()))
                .toList();
        detector.putZone(new Zone(BAY.fleet(), "far", List.of(List.of(degrees)), true, BAY.minZ(), BAY.maxZ()));

        for (double x : new double[] {1999, 2000.2, 2000.3, 2010.2, 2010.3}) {
            stay(
                    "tag",
                    Status.GOOD,
                    new Fix(Point.of(x, 5), Point.of(0, 0), ANY, 0.1, frame.toGeodetic(Point.of(x, 5))));
        }

        assertThat(events)
                .extracting(Event::type, event -> event.place().x())
                .containsExactly(tuple(ENTER, 2000.3), tuple(EXIT, 2010.3));
    }

    @Test
    void aChangedZoneKeepsThoseWhoAreStillInItAndARemovedOneNobody() {
        detector.putZone(BAY);
        detector.putZone(BAY.withFleet("other"));
        stay("west", Point.of(2, 5));
        stay("east", Point.of(8, 5));
        taken();

        detector.putZone(Walk.box("bay", 0, 0, 5, 10));
        stay("west", Point.of(2, 5));
        stay("east", Point.of(8, 5));
        assertThat(taken()).containsExactly("east exit bay");

        detector.removeZone(BAY.fleet(), "bay");
        stay("east", Point.of(8, 5));
        assertThat(events)
                .extracting(Event::node, Event::type, Event::detail)
                .containsExactly(tuple("west", EXIT, "the zone was removed"));
    }

    @Test
    void aNodeLeavesItsZoneAfterThirtyDaysUnheard() {
        detector.putZone(BAY);
        stay("gone", Point.of(5, 5));
        taken();

        while (events.isEmpty() && now < 40 * 86_400) {
            now += 1800;
            give("other", Status.GOOD, fix(Point.of(50, 50), 0.1));
        }

        assertThat(taken()).containsExactly("gone exit bay");
        assertThat(now / 86_400).isBetween(30.0, 30.1);
    }

    @Test
    void twoNodesThatStandAtTheDistanceDoNotFlap() {
        detector = new EventDetector(EventRules.defaults().with(Proximity.within(2)), events::add);
        Random noise = new Random(1);

        for (double gap : new double[] {5, 2, 1, 2, 5}) {
            for (int i = 0; i < 300; i++) {
                now += 0.1;
                give("b", Status.GOOD, fix(Point.of(0.06 * noise.nextGaussian(), 0), 0.15));
                give("a", Status.GOOD, fix(Point.of(gap + 0.06 * noise.nextGaussian(), 0), 0.15));
            }
        }

        assertThat(events)
                .extracting(Event::type, Event::node, Event::peer, Event::within)
                .containsExactly(tuple(NEAR, "a", "b", 2.0), tuple(APART, "a", "b", 2.0));
        assertThat(Times.seconds(events.get(1).duration())).isCloseTo(60, within(0.5));
    }

    @Test
    void aRuleOnKindsIsOnlyAboutThoseAndNamesThemInItsOrder() {
        detector = new EventDetector(
                EventRules.defaults()
                        .with(Proximity.within(3).between("forklift", "person"))
                        .with(new Proximity(1, "crane", null))
                        .withKinds(Map.of("z", "forklift", "a", "person", "b", "person", "hook", "crane")),
                events::add);

        Stream.of("a", "b", "crate", "z", "hook").forEach(node -> {
            give(node, Status.GOOD, fix(Point.of(node.equals("crate") || node.equals("hook") ? 2 : 0, 0), 0.1));
        });

        assertThat(taken()).containsExactly("z near a", "z near b", "hook near crate");
    }

    @Test
    void nodesAreNotNearAcrossAFloorNorWhereOneWasLongAgo() {
        detector = new EventDetector(EventRules.defaults().with(Proximity.within(2)), events::add);

        stay("below", Point.of(0, 0, 1));
        stay("above", Point.of(0, 0, 4));
        now += 10;
        stay("later", Point.of(0, 0, 1));

        assertThat(taken()).isEmpty();
    }

    @Test
    void findsThePairsThatComparingAllWithAllFinds() {
        detector = new EventDetector(EventRules.defaults().with(Proximity.within(4)), events::add);
        Random random = new Random(1);
        Set<String> near = new HashSet<>();
        for (int round = 0; round < 3; round++) {
            now += 10;
            List<Point> places = Stream.generate(
                            () -> Point.of(200 * random.nextDouble() - 100, 200 * random.nextDouble() - 100))
                    .limit(1000)
                    .toList();
            IntStream.range(0, 2000)
                    .forEach(i -> give("n" + (1000 + i % 1000), Status.GOOD, fix(places.get(i % 1000), 0)));
            taken().forEach(event -> assertThat(
                            event.contains("near") ? near.add(event) : near.remove(event.replace("apart", "near")))
                    .isTrue());

            for (int i = 0; i < places.size(); i++) {
                for (int j = i + 1; j < places.size(); j++) {
                    double gap = places.get(i).distanceTo(places.get(j));
                    if (gap < 3.8 || (gap > 4.2 && gap < 30)) {
                        assertThat(near.contains("n" + (1000 + i) + " near n" + (1000 + j)))
                                .isEqualTo(gap < 4);
                    }
                }
            }
            assertThat(near.size()).isBetween(450, 750);
        }
    }

    @Test
    void aBoxOfSpareTagsMakesPairsInProportionToItsSize() {
        detector = new EventDetector(EventRules.defaults().with(Proximity.within(4)), events::add);

        IntStream.range(0, 505).forEach(i -> give("n" + i, Status.GOOD, fix(Point.of(0, 0), 0.1)));

        assertThat(events).hasSize(505 * 100 / 2);
    }

    @Test
    void anIdFollowsFromWhatHappenedAndNeverChanges() {
        Event event = new Event("default", 1_500_000, ENTER, "a", "bc", null, null, null, null, "");

        assertThat(event.id()).isEqualTo("75d72513-986e-3e69-949e-725366eea9a4");
        assertThat(new Event("default", 1_500_000, ENTER, "ab", "c", null, null, null, null, "").id())
                .isNotEqualTo(event.id());
    }
}
