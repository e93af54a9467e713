package io.rangeflow.web;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rangeflow.events.Event;
import io.rangeflow.events.Zone;
import io.rangeflow.logs.internal.output.EventWriter;
import io.rangeflow.logs.internal.output.PositionJson;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.LocalFrame;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The zones and events of a replay, as the JSON that {@code visits.js} shows. Its totals cover every event. */
final class EventReport {
    /** Of each fleet. They take about 4 MB. */
    private static final int MOST_LISTED = 20_000;

    private final List<Zone> zones;
    private final @Nullable LocalFrame frame;
    private final Map<String, Fleet> fleets = new HashMap<>();

    private static final class Fleet {
        final List<Event> listed = new ArrayList<>();
        final Map<List<String>, Stay> stays = new LinkedHashMap<>();
        long count;
    }

    /** One node's visits to one zone. Times are microseconds. */
    private static final class Stay {
        int visits;
        long spent;

        @Nullable
        Long since;
    }

    EventReport(List<Zone> zones, @Nullable LocalFrame frame) {
        this.zones = zones;
        this.frame = frame;
    }

    void add(Event event) {
        Fleet fleet = fleets.computeIfAbsent(event.fleet(), name -> new Fleet());
        if (fleet.count++ < MOST_LISTED) {
            fleet.listed.add(event);
        }
        if (event.zone() != null && event.node() != null) {
            Stay stay = fleet.stays.computeIfAbsent(List.of(event.zone(), event.node()), key -> new Stay());
            boolean enters = event.type() == Event.Type.ENTER;
            stay.visits += enters ? 1 : 0;
            stay.spent += Objects.requireNonNullElse(event.duration(), 0L);
            stay.since = enters ? event.time() : null;
        }
    }

    /** Fields of the fleet's object. A visit that has not ended counts up to {@code end}. */
    void write(String name, List<Anchor> anchors, long end, PositionJson values) throws IOException {
        Fleet fleet = fleets.getOrDefault(name, new Fleet());
        JsonGenerator json = values.generator();
        LocalFrame own = ZoneFeatures.frame(name, anchors, frame);
        json.writeFieldName("zones");
        json.writeRawValue(ZoneFeatures.collection(
                        zones.stream().filter(zone -> zone.fleet().equals(name)).toList(),
                        zone -> ZoneFeatures.feature(zone, own))
                .toString());
        json.writeNumberField("event_count", fleet.count);
        json.writeArrayFieldStart("events");
        for (Event event : fleet.listed) {
            EventWriter.json(event, values);
        }
        json.writeEndArray();
        json.writeArrayFieldStart("stays");
        for (Map.Entry<List<String>, Stay> entry : fleet.stays.entrySet()) {
            Stay stay = entry.getValue();
            json.writeStartObject();
            json.writeStringField("zone", entry.getKey().get(0));
            json.writeStringField("node", entry.getKey().get(1));
            json.writeNumberField("visits", stay.visits);
            values.seconds("spent", stay.spent + (stay.since == null ? 0 : Math.max(end - stay.since, 0)));
            json.writeBooleanField("inside", stay.since != null);
            json.writeEndObject();
        }
        json.writeEndArray();
    }
}
