package io.rangeflow.web;

import io.javalin.config.RoutesConfig;
import io.javalin.http.ConflictResponse;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.javalin.http.NotFoundResponse;
import io.rangeflow.model.Position;
import io.rangeflow.web.Board.Entry;
import io.rangeflow.web.internal.Setup;
import io.rangeflow.web.internal.Site;
import io.rangeflow.web.internal.ZoneBoard;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The routes under {@code /api}. */
final class Api {
    static final String JSON = "application/json";

    private static final Comparator<Entry> BY_NAME = Comparator.comparing(
            Entry::position, Comparator.comparing(Position::fleet).thenComparing(Position::node));

    private final Access access;
    private final @Nullable Setup setup;
    private final @Nullable Site site;
    private final WriteGuard guard;
    private final @Nullable ZoneRoutes zones;
    private final Board board;
    private final BoardJson json;
    private final @Nullable Demo demo;
    private final @Nullable FloorPlan floorPlan;
    final EventStreams events;

    Api(
            Access access,
            Board board,
            @Nullable Demo demo,
            @Nullable FloorPlan floorPlan,
            @Nullable Setup setup,
            @Nullable Site site) {
        this.access = access;
        this.setup = setup;
        this.board = board;
        this.demo = demo;
        this.floorPlan = floorPlan;
        json = new BoardJson(board, demo, site == null ? Map.of() : site.nodes());
        this.site = site;
        guard = new WriteGuard(access);
        zones = site == null ? null : new ZoneRoutes(board, site, guard);
        events = new EventStreams(board, json, this::zoneNews);
    }

    void addTo(RoutesConfig routes) {
        routes.get(
                "/api/positions",
                request -> answer(request, json.positions(matching(request, request.queryParam("node")), true)));
        routes.get("/api/positions/{node}", request -> answer(request, json.position(one(request))));
        routes.get("/api/anchors", request -> answer(request, json.anchors(request.queryParam("fleet"))));
        routes.get("/api/fleets", request -> answer(request, BoardJson.strings(board.fleets())));
        routes.get("/api/fleets/{fleet}", request -> answer(request, json.fleet(knownFleet(request))));
        routes.get("/api/events", events::serve);
        routes.get("/api/map", request -> answer(request, mapSettings(request)));
        Setup live = setup;
        if (live != null) {
            routes.get(
                    "/api/input",
                    request -> answer(request, HealthJson.of(live.health().get(), request.queryParam("fleet"))));
            new WriteRoutes(guard, board, live.writes()).addTo(routes);
        }
        if (site != null && zones != null) {
            zones.addTo(routes);
            routes.get("/api/history", new HistoryRoute(site)::serve);
        }
        FloorPlan plan = floorPlan;
        if (plan != null) {
            routes.get("/api/floor-plan", request -> serve(request, plan.storeys()));
        }
        Demo switches = demo;
        if (switches != null) {
            routes.put("/api/demo/broken/{node}", request -> setBroken(request, switches, true));
            routes.delete("/api/demo/broken/{node}", request -> setBroken(request, switches, false));
        }
    }

    /** An SVG may hold scripts, which must not run if it is opened as a page. */
    private static void serve(Context request, List<FloorPlan> storeys) {
        String number = Objects.requireNonNullElse(request.queryParam("storey"), "0");
        if (!number.matches("\\d{1,4}") || Integer.parseInt(number) >= storeys.size()) {
            throw new NotFoundResponse("there is no such storey; /api/map lists them");
        }
        FloorPlan plan = storeys.get(Integer.parseInt(number));
        request.header(
                        "Content-Security-Policy",
                        "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:")
                .contentType(plan.type())
                .result(plan.image());
    }

    private @Nullable ZoneNews zoneNews(Context request) {
        ZoneBoard shown = site == null ? null : site.zones();
        return shown == null || zones == null
                ? null
                : new ZoneNews(shown, zones::frames, request.queryParam("fleet"), request.header("Last-Event-ID"));
    }

    private List<Entry> matching(Context request, @Nullable String node) {
        return board.entries(request.queryParam("fleet")).stream()
                .filter(entry -> node == null || node.equals(entry.position().node()))
                .sorted(BY_NAME)
                .toList();
    }

    private Entry one(Context request) {
        List<Entry> entries = matching(request, request.pathParam("node"));
        if (entries.isEmpty()) {
            throw new NotFoundResponse("no such node has been heard; /api/positions lists those that have");
        }
        if (entries.size() > 1) {
            throw new ConflictResponse("several fleets have a node of that id; add ?fleet=");
        }
        return entries.get(0);
    }

    private String knownFleet(Context request) {
        String fleet = request.pathParam("fleet");
        if (!board.fleets().contains(fleet)) {
            throw new NotFoundResponse("no such fleet has been heard; /api/fleets lists those that have");
        }
        return fleet;
    }

    private void setBroken(Context request, Demo switches, boolean broken) {
        Position position = one(request).position();
        if (switches.truth(position.fleet(), position.node(), position.time()) == null) {
            throw new NotFoundResponse("that node is not one of the simulation's");
        }
        switches.setBroken(position.node(), broken);
        request.status(HttpStatus.NO_CONTENT);
    }

    private byte[] mapSettings(Context request) {
        return BoardJson.bytes((values, body) -> {
            body.writeStartObject();
            body.writeBooleanField("demo", demo != null);
            if (setup != null) {
                String refusal = access.whyReadOnly(request);
                body.writeBooleanField("writable", refusal == null);
                if (refusal != null) {
                    body.writeStringField("read_only_because", refusal);
                }
            }
            if (site != null) {
                body.writeBooleanField("history", true);
                body.writeBooleanField("events", site.zones() != null);
                body.writeStringField("zones_read_only_because", access.whyReadOnly(request));
            }
            if (floorPlan != null) {
                floorPlan.describe(body, storey -> storey == 0 ? "api/floor-plan" : "api/floor-plan?storey=" + storey);
            }
            body.writeEndObject();
        });
    }

    private static void answer(Context request, byte[] body) {
        request.contentType(JSON).result(body);
    }
}
