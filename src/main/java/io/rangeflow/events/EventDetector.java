package io.rangeflow.events;

import io.rangeflow.events.internal.FleetEvents;
import io.rangeflow.events.internal.Ledger;
import io.rangeflow.events.internal.ZoneCatalog;
import io.rangeflow.model.Position;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Positions in, events out, for any number of fleets. Not thread-safe.
 *
 * <p>Give it each fleet's positions in order of time, as a tracker does. Events come out on the calling thread, and are
 * those that the Kafka topology gives for the same positions, but for a fleet falling silent and resuming.
 */
public final class EventDetector implements Consumer<Position> {
    private final EventRules rules;
    private final Consumer<Event> events;
    private final Map<String, FleetEvents> fleets = new HashMap<>();
    private final ZoneCatalog zones = new ZoneCatalog();

    public EventDetector(EventRules rules, Consumer<Event> events) {
        this.rules = rules;
        this.events = events;
    }

    /** Adds a zone, or changes the one of that fleet and name. */
    public void putZone(Zone zone) {
        zones.put(zone);
    }

    /** The nodes in it exit at their fleet's next position. */
    public void removeZone(String fleet, String name) {
        zones.remove(fleet, name);
    }

    @Override
    public void accept(Position position) {
        fleets.computeIfAbsent(position.fleet(), name -> new FleetEvents(name, rules, events, Ledger.NONE))
                .accept(position, zones.of(position.fleet()));
    }
}
