package io.rangeflow.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.javalin.http.NotFoundResponse;
import io.rangeflow.events.Zone;
import io.rangeflow.events.internal.ZoneCheck;
import io.rangeflow.events.internal.ZoneJson;
import io.rangeflow.logs.internal.text.Encodings;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Range;
import io.rangeflow.model.internal.FleetKey;
import io.rangeflow.web.internal.Site;
import io.rangeflow.web.internal.ZoneBoard;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The routes that list, add, change and remove zones. */
final class ZoneRoutes {
    private final Board board;
    private final Site site;
    private final WriteGuard guard;

    ZoneRoutes(Board board, Site site, WriteGuard guard) {
        this.board = board;
        this.site = site;
        this.guard = guard;
    }

    /** Events cannot be turned on over HTTP, since that takes topics and rights. */
    static ZoneBoard require(Site site) {
        ZoneBoard zones = site.zones();
        if (zones == null) {
            throw new NotFoundResponse("zones and events are off; start the service with --events");
        }
        return zones;
    }

    void addTo(RoutesConfig routes) {
        routes.get(
                "/api/zones",
                request -> answer(request, collection(require(site).zones(request.queryParam("fleet")))));
        routes.get("/api/zones/{zone}", request -> answer(request, feature(known(request), frames())));
        routes.post("/api/zones", request -> guard.run(request, site.topics(), this::post));
        routes.put("/api/zones/{zone}", request -> guard.run(request, site.topics(), this::put));
        routes.delete("/api/zones/{zone}", request -> guard.run(request, site.topics(), this::delete));
    }

    /** By fleet, each looked up once. */
    Function<String, @Nullable LocalFrame> frames() {
        Map<String, Optional<LocalFrame>> found = new HashMap<>();
        return name -> found.computeIfAbsent(
                        name,
                        fleet -> Optional.ofNullable(ZoneFeatures.frame(fleet, board.anchors(fleet), site.frame())))
                .orElse(null);
    }

    private void post(Context request, Site.Archive topics) throws IOException {
        require(site);
        List<Zone> zones = ZoneJson.zones(text(request), fleet(request), null);
        store(zones, topics);
        answer(request, collection(zones));
    }

    private void put(Context request, Site.Archive topics) throws IOException {
        require(site);
        Zone zone = ZoneJson.zone(text(request).getBytes(StandardCharsets.UTF_8), key(request));
        store(List.of(zone), topics);
        answer(request, feature(zone, frames()));
    }

    private void delete(Context request, Site.Archive topics) throws IOException {
        known(request);
        topics.removeZone(key(request));
        require(site).put(key(request), null);
        request.status(HttpStatus.NO_CONTENT);
    }

    /** The board hears of them from the topic too, but a client that reads at once must find them. */
    private void store(List<Zone> zones, Site.Archive topics) throws IOException {
        for (Zone zone : zones) {
            if (zone.wgs84()) {
                ZoneCheck.checkFrame(zone, board.anchors(zone.fleet()), site.frame());
            }
        }
        topics.putZones(zones);
        zones.forEach(zone -> require(site).put(new FleetKey(zone.fleet(), zone.name()), zone));
    }

    private Zone known(Context request) {
        Zone zone = require(site).zone(key(request));
        if (zone == null) {
            throw new NotFoundResponse(
                    "that fleet has no such zone; /api/zones lists them, and ?fleet= names the fleet");
        }
        return zone;
    }

    private ObjectNode collection(List<Zone> zones) {
        Function<String, @Nullable LocalFrame> frames = frames();
        return ZoneFeatures.collection(zones, zone -> feature(zone, frames));
    }

    private ObjectNode feature(Zone zone, Function<String, @Nullable LocalFrame> frames) {
        ObjectNode feature = ZoneFeatures.feature(zone, frames.apply(zone.fleet()));
        ZoneFeatures.describe(
                require(site).occupants(new FleetKey(zone.fleet(), zone.name())),
                feature.withObjectProperty("properties"));
        return feature;
    }

    private static FleetKey key(Context request) {
        return new FleetKey(fleet(request), request.pathParam("zone").strip());
    }

    private static String fleet(Context request) {
        return Objects.requireNonNullElse(request.queryParam("fleet"), Range.DEFAULT_FLEET);
    }

    private static String text(Context request) throws IOException {
        StringWriter text = new StringWriter();
        Encodings.reader(new BufferedInputStream(new ByteArrayInputStream(WriteGuard.body(request))), null, guess -> {})
                .transferTo(text);
        return text.toString();
    }

    private static void answer(Context request, JsonNode body) {
        request.contentType(Api.JSON).result(ZoneFeatures.bytes(body));
    }
}
