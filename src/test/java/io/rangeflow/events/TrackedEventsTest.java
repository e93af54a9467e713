package io.rangeflow.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.rangeflow.model.Point;
import io.rangeflow.model.Times;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** From noisy ranges, through the real tracker. */
class TrackedEventsTest {
    @ParameterizedTest
    @CsvSource({"0.1, 1", "0.1, 0.4", "0.1, 2", "0.2, 0.5", "0.2, 1.4", "0.5, 1"})
    void aTagThatStandsOnAnEdgeForAMinuteEntersOnceAndExitsOnce(double interval, double speed) {
        double crossesIn = 4 / speed;
        double backOnTheEdge = 10 / speed;
        double leaves = backOnTheEdge + 60;
        var route = Walk.through(0, 6, 7 / speed, 13, backOnTheEdge, 10, leaves, 10, leaves + 4 / speed, 6);
        for (int seed = 0; seed < 5; seed++) {
            List<Event> events = new Walk(seed)
                    .tag("tag", 0, leaves + 4 / speed, interval, route)
                    .events(Walk.BAY);

            assertThat(events)
                    .as("seed %d", seed)
                    .extracting(Event::type)
                    .containsExactly(Event.Type.ENTER, Event.Type.EXIT);
            assertThat(Times.seconds(events.get(0).time())).isCloseTo(crossesIn, within(1.5));
            assertThat(Times.seconds(events.get(1).time())).isCloseTo(leaves, within(1.5));
            assertThat(events.get(1).duration())
                    .isEqualTo(events.get(1).time() - events.get(0).time());
        }
    }

    @Test
    void aTagThatComesUpToAnEdgeAndGoesBackRaisesNothing() {
        assertThat(new Walk(1)
                        .tag("tag", 0, 68, 0.1, Walk.through(0, 6, 4, 10, 64, 10, 68, 6))
                        .events(Walk.BAY))
                .isEmpty();
    }

    @Test
    void aLostTagHasNotLeftItsZone() {
        List<Event> events = withACompanion(60)
                .tag("tag", 0, 10, 0.1, time -> Point.of(14, 6))
                .tag("tag", 30, 60, 0.1, Walk.through(30, 14, 40, 14, 48, 6))
                .events(Walk.BAY);

        assertThat(events)
                .extracting(Event::type)
                .containsExactly(Event.Type.ENTER, Event.Type.LOST, Event.Type.FOUND, Event.Type.EXIT);
        assertThat(Times.seconds(events.get(1).time())).isBetween(15.0, 18.0);
        assertThat(events.get(1).place().distanceTo(Point.of(14, 6))).isLessThan(0.3);
        assertThat(Times.seconds(events.get(2).duration())).isCloseTo(20, within(0.5));
        assertThat(Times.seconds(events.get(3).duration())).isCloseTo(44, within(1.0));
    }

    @ParameterizedTest
    @ValueSource(doubles = {3, 7, 10, 30, 60})
    void aSlowTagIsLostOnlyOnceItMissesItsOwnTurn(double interval) {
        double last = 5 * interval;

        List<Event> events = withACompanion(last + 4 * interval + 20)
                .tag("tag", 0, last + 1, interval, time -> Point.of(14, 6))
                .events();

        assertThat(events).extracting(Event::type, Event::node).containsExactly(tuple(Event.Type.LOST, "tag"));
        assertThat(Times.seconds(events.get(0).time())).isGreaterThan(last + 2 * interval);
    }

    @Test
    void aBrokenNodeAndABrokenAnchorEachTurnFaultyAndHeal() {
        List<Event> events = Yard.simulate().events();

        for (String device : List.of("n7", "A5")) {
            List<Event> own = events.stream()
                    .filter(event -> device.equals(event.node()) && event.zone() == null && event.peer() == null)
                    .toList();
            assertThat(own).as(device).extracting(Event::type).containsExactly(Event.Type.FAULTY, Event.Type.HEALED);
            assertThat(Times.seconds(own.get(0).time())).isBetween(6.0, 12.0);
            assertThat(Times.seconds(own.get(1).time())).isBetween(18.0, 32.0);
            assertThat(own.get(0).detail()).isEqualTo(device.equals("A5") ? "anchor, short" : "short");
        }
        assertThat(events).extracting(Event::id).doesNotHaveDuplicates();
    }

    /** A fleet's clock runs only while somebody sends. */
    private static Walk withACompanion(double seconds) {
        return new Walk(1).tag("other", 0, seconds, 1, time -> Point.of(4, 4));
    }
}
