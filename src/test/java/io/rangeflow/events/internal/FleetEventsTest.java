package io.rangeflow.events.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.rangeflow.events.Event;
import io.rangeflow.events.EventRules;
import io.rangeflow.events.Walk;
import io.rangeflow.events.Yard;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class FleetEventsTest {
    private static final Yard YARD = Yard.simulate();
    private static final List<Position> POSITIONS = Walk.positions(YARD.anchors(), YARD.ranges());

    private final SortedMap<String, byte[]> stored = new TreeMap<>();
    private final List<Event> events = new ArrayList<>();
    private final ZoneCatalog zones = new ZoneCatalog();

    FleetEventsTest() {
        Yard.ZONES.forEach(zones::put);
    }

    private FleetEvents restart(EventRules rules) {
        FleetEvents fleet = new FleetEvents(
                Range.DEFAULT_FLEET, rules, events::add, (key, value) -> stored.compute(key, (same, old) -> value));
        stored.forEach(fleet::restore);
        return fleet;
    }

    @Test
    void aRestartAfterEveryPositionChangesNoEvent() {
        POSITIONS.forEach(position -> restart(Yard.RULES).accept(position, zones.of(position.fleet())));

        assertThat(events).isEqualTo(YARD.events());
        assertThat(events.stream().map(Event::type).distinct()).hasSize(8);
    }

    @Test
    void thePairsOfARuleThatIsGonePart() {
        FleetEvents fleet = restart(Yard.RULES);
        POSITIONS.forEach(position -> fleet.accept(position, zones.of(position.fleet())));
        long near = count(Event.Type.NEAR) - count(Event.Type.APART);
        events.clear();

        restart(EventRules.defaults()).accept(POSITIONS.get(POSITIONS.size() - 1), zones.of(Range.DEFAULT_FLEET));

        assertThat(near).isPositive().isEqualTo(count(Event.Type.APART)).isEqualTo(events.size());
        assertThat(stored.keySet()).noneMatch(key -> key.charAt(0) == Entries.PAIR);
    }

    @Test
    void aFleetThatIsForgottenEndsItsVisitsAndLeavesNothing() {
        FleetEvents fleet = restart(Yard.RULES);
        POSITIONS
                .subList(0, POSITIONS.size() / 3)
                .forEach(position -> fleet.accept(position, zones.of(position.fleet())));

        fleet.forgetAll();

        assertThat(count(Event.Type.EXIT)).isPositive().isEqualTo(count(Event.Type.ENTER));
        assertThat(stored).isEmpty();
    }

    @Test
    void refusesTheStateOfALaterVersion() {
        stored.put("F", new byte[] {2});

        assertThatIllegalStateException().isThrownBy(() -> restart(Yard.RULES)).withMessageContaining("has format 2");
    }

    private long count(Event.Type type) {
        return events.stream().filter(event -> event.type() == type).count();
    }
}
