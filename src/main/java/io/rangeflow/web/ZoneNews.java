package io.rangeflow.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.rangeflow.events.Event;
import io.rangeflow.events.Zone;
import io.rangeflow.logs.internal.output.EventWriter;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.web.internal.ZoneBoard;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one client of the event stream has yet to hear of zones, their occupants and events. */
final class ZoneNews {
    /** A client that is new gets this many of the latest events. */
    private static final int RECENT = 50;

    private final ZoneBoard zones;
    private final Supplier<Function<String, @Nullable LocalFrame>> frames;
    private final @Nullable String fleet;
    private final @Nullable String lastEventId;
    private long zonesSent = -1;
    private long occupantsSent;
    private long eventsSent = -1;
    private boolean needsFrame;

    /** @param lastEventId that of the last event that the client had before it reconnected */
    ZoneNews(
            ZoneBoard zones,
            Supplier<Function<String, @Nullable LocalFrame>> frames,
            @Nullable String fleet,
            @Nullable String lastEventId) {
        this.zones = zones;
        this.frames = frames;
        this.fleet = fleet;
        this.lastEventId = lastEventId;
    }

    void send(OutputStream out, boolean anchorsChanged) throws IOException {
        long version = zones.zonesVersion();
        if (version != zonesSent || (anchorsChanged && needsFrame)) {
            zonesSent = version;
            List<Zone> all = zones.zones(fleet);
            needsFrame = all.stream().anyMatch(Zone::wgs84);
            Function<String, @Nullable LocalFrame> frame = frames.get();
            JsonNode features =
                    ZoneFeatures.collection(all, zone -> ZoneFeatures.feature(zone, frame.apply(zone.fleet())));
            EventStreams.send(out, "zones", ZoneFeatures.bytes(features));
        }
        sendOccupants(out);
        sendEvents(out);
    }

    private void sendOccupants(OutputStream out) throws IOException {
        ZoneBoard.News<ZoneBoard.Occupants> changed = zones.occupantsAfter(fleet, occupantsSent);
        occupantsSent = changed.next();
        if (!changed.items().isEmpty()) {
            ArrayNode list = JsonNodeFactory.instance.arrayNode();
            changed.items()
                    .forEach(occupants -> ZoneFeatures.describe(
                            occupants,
                            list.addObject()
                                    .put("zone", occupants.zone().id())
                                    .put("fleet", occupants.zone().fleet())));
            EventStreams.send(out, "occupancy", ZoneFeatures.bytes(list));
        }
    }

    private void sendEvents(OutputStream out) throws IOException {
        ZoneBoard.News<Event> news = zones.eventsAfter(fleet, Math.max(eventsSent, 0));
        List<Event> events = eventsSent < 0 ? opening(news.items()) : news.items();
        eventsSent = news.next();
        for (Event event : events) {
            out.write(("id: " + event.id() + "\n").getBytes(StandardCharsets.UTF_8));
            EventStreams.send(out, "event", EventWriter.json(event));
        }
    }

    /** What follows the client's last event, or all that is kept if that is gone. */
    private List<Event> opening(List<Event> kept) {
        if (lastEventId == null) {
            return kept.subList(Math.max(kept.size() - RECENT, 0), kept.size());
        }
        int next = kept.size();
        while (next > 0 && !kept.get(next - 1).id().equals(lastEventId)) {
            next--;
        }
        return kept.subList(next, kept.size());
    }
}
