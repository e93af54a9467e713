package io.rangeflow.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rangeflow.events.Zone;
import io.rangeflow.events.internal.ZoneIndex;
import io.rangeflow.events.internal.ZoneJson;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.web.internal.ZoneBoard.Occupants;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Zones as the API, the map and a report give them: GeoJSON that {@code --zones} reads back. */
final class ZoneFeatures {
    private ZoneFeatures() {}

    /** The frame of a fleet: that of its anchors, or else the one that the process was given. */
    static @Nullable LocalFrame frame(String fleet, List<Anchor> anchors, @Nullable LocalFrame otherwise) {
        return anchors.stream()
                .filter(anchor -> anchor.fleet().equals(fleet))
                .map(Anchor::frame)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(otherwise);
    }

    /** A zone in degrees also has its shape in the fleet's metres, once the fleet has a frame. */
    static ObjectNode feature(Zone zone, @Nullable LocalFrame frame) {
        ObjectNode feature = ZoneJson.feature(zone);
        if (zone.wgs84() && frame != null) {
            feature.set(
                    "local_geometry",
                    ZoneJson.geometry(zone, corner -> ZoneIndex.project(frame, corner.x(), corner.y())));
        }
        return feature;
    }

    static ObjectNode collection(List<Zone> zones, Function<Zone, ObjectNode> feature) {
        ObjectNode collection = JsonNodeFactory.instance.objectNode().put("type", "FeatureCollection");
        ArrayNode features = collection.putArray("features");
        zones.forEach(zone -> features.add(feature.apply(zone)));
        return collection;
    }

    /** Adds {@code count} and {@code nodes} to an object. */
    static void describe(Occupants occupants, ObjectNode into) {
        ArrayNode nodes = into.put("count", occupants.since().size()).putArray("nodes");
        occupants
                .since()
                .forEach((node, since) ->
                        nodes.addObject().put("node", node).put("since", BigDecimal.valueOf(since, 6)));
    }

    static byte[] bytes(JsonNode json) {
        return json.toString().getBytes(StandardCharsets.UTF_8);
    }
}
