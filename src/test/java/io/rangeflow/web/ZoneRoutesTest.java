package io.rangeflow.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rangeflow.events.Event;
import io.rangeflow.events.Walk;
import io.rangeflow.events.Zone;
import io.rangeflow.events.internal.ZoneJson;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Bounds;
import io.rangeflow.model.Geodetic;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Times;
import io.rangeflow.model.internal.FleetKey;
import io.rangeflow.model.internal.Page;
import io.rangeflow.model.internal.Selection;
import io.rangeflow.web.internal.Site;
import io.rangeflow.web.internal.ZoneBoard;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The routes by themselves. {@code EventsIT} and {@code ZonesPageIT} have Kafka behind them. */
class ZoneRoutesTest {
    private static final String WRITER = "may-write-zones";
    private static final String TRIANGLE = "{\"type\": \"Polygon\", \"coordinates\": [[[0, 0], [4, 0], [4, 3]]]}";
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final Board board = Samples.timelessBoard();
    private final ZoneBoard zones = new ZoneBoard();
    private final Map<String, Zone> topic = new TreeMap<>();
    private final List<Selection> asked = new ArrayList<>();
    private boolean kafkaIsAway;
    private WebServer server;

    private final Site.Archive archive = new Site.Archive() {
        @Override
        public void putZones(List<Zone> changed) throws IOException {
            if (kafkaIsAway) {
                throw new IOException("Kafka has not answered");
            }
            changed.forEach(zone -> topic.put(zone.key(), zone));
        }

        @Override
        public void removeZone(FleetKey key) {
            topic.remove(key.text());
        }

        @Override
        public Page<Position> positions(Selection selection, String cursor, int limit) {
            asked.add(selection);
            return new Page<>(List.of(Samples.good("yard", 1_000_000, "n1", 1, 2)), cursor == null ? "0-1-2" : null);
        }

        @Override
        public Page<Event> events(Selection selection, String cursor, int limit) {
            return new Page<>(List.of(event(1)), null);
        }
    };

    private static Event event(int second) {
        return new Event("default", Times.micros(second), Event.Type.ENTER, "n1", "a\nb", null, null, null, null, "");
    }

    private void start(ZoneBoard shown, FloorPlan plan) throws IOException {
        Site site = new Site(Map.of(), null, shown, () -> Optional.of(archive));
        server = WebServer.start(
                new Access("127.0.0.1", null, false, WRITER, false), 0, board, Samples.HEALTHY, null, plan, null, site);
    }

    @AfterEach
    void stop() {
        server.close();
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(server.url() + "api/" + path));
    }

    private HttpResponse<String> get(String path) throws Exception {
        return HTTP.send(request(path).build(), BodyHandlers.ofString());
    }

    private HttpResponse<String> write(String method, String path, String body) throws Exception {
        return HTTP.send(
                request(path)
                        .method(method, BodyPublishers.ofString(body))
                        .header("Authorization", "Bearer " + WRITER)
                        .build(),
                BodyHandlers.ofString());
    }

    @Test
    void aZoneOfAnyNameIsPutListedWithItsNodesAndRemoved() throws Exception {
        start(zones, null);
        for (String name : List.of("bay", "Hall 2/north", "100% <b>wet</b>?", "a\\b;c#", "a+b", "倉庫", "../up")) {
            String path =
                    "zones/" + URLEncoder.encode(name, StandardCharsets.UTF_8).replace("+", "%20") + "?fleet=yard";
            assertThat(write("PUT", path, TRIANGLE).statusCode()).as(name).isEqualTo(200);
            zones.occupy(new FleetKey("yard", name), "n1", 1_500_000L);

            assertThat(get(path).body()).contains("\"count\":1,\"nodes\":[{\"node\":\"n1\",\"since\":1.5");
            assertThat(ZoneJson.zones(get("zones").body(), "default", null))
                    .containsExactlyElementsOf(topic.values())
                    .extracting(Zone::name)
                    .containsExactly(name);
            assertThat(write("DELETE", path, "").statusCode()).isEqualTo(204);
            assertThat(write("DELETE", path, "").statusCode()).isEqualTo(404);
            assertThat(topic).isEmpty();
        }
    }

    @Test
    void nothingIsStoredWithoutTheRightOrIfOneZoneIsBroken() throws Exception {
        start(zones, null);
        String sound = Walk.BAY.toGeoJson();
        String crossed = sound.replace("bay", "dock").replace("[18.0,2.0],[18.0,10.0]", "[18.0,10.0],[18.0,2.0]");

        assertThat(HTTP.send(
                                request("zones")
                                        .POST(BodyPublishers.ofString(sound))
                                        .build(),
                                BodyHandlers.discarding())
                        .statusCode())
                .isEqualTo(401);
        HttpResponse<String> broken = write("POST", "zones", "[" + sound + "," + crossed + "]");
        assertThat(broken.statusCode()).isEqualTo(400);
        assertThat(broken.body()).contains("dock", "its edges cross or overlap at 14, 6");
        assertThat(write("PUT", "zones/dock", sound).body()).contains("its properties call it");
        kafkaIsAway = true;
        assertThat(write("POST", "zones", sound).statusCode()).isEqualTo(503);

        assertThat(topic).isEmpty();
        assertThat(zones.zones(null)).isEmpty();
    }

    @Test
    void aZoneInDegreesNeedsAFleetOnTheEarthAndIsThenGivenInMetresToo() throws Exception {
        start(zones, null);
        String zone =
                "{\"crs\": \"WGS84\", \"type\": \"Polygon\", \"coordinates\": [[[0, 0], [0.001, 0], [0, 0.001]]]}";
        board.putAnchor(Anchor.of("A1", 0, 0));
        assertThat(write("PUT", "zones/bay", zone).body()).contains("--origin");

        board.putAnchor(new Anchor("default", "A1", Point.of(0, 0), 0, new LocalFrame(new Geodetic(0, 0, 0))));

        assertThat(new ObjectMapper()
                        .readTree(write("PUT", "zones/bay", zone).body())
                        .at("/local_geometry/coordinates/0/1/0")
                        .asDouble())
                .isCloseTo(111.32, within(0.01));
    }

    @Test
    void aStreamThatReconnectsGoesOnAfterItsLastEvent() throws Exception {
        start(zones, null);
        zones.put(new FleetKey("default", "bay"), Walk.BAY);
        IntStream.range(0, 100).forEach(second -> zones.add(event(second)));

        try (Stream<String> lines = HTTP.send(
                        request("events").header("Last-Event-ID", event(9).id()).build(), BodyHandlers.ofLines())
                .body()) {
            Iterator<String> ids = lines.filter(line -> line.startsWith("id: ")).iterator();
            for (int second = 10; second <= 100; second++) {
                if (second == 100) {
                    zones.add(event(second));
                }
                assertThat(ids.next()).isEqualTo("id: " + event(second).id());
            }
        }
    }

    @Test
    void historyTakesTimesAsPeopleWriteThemAndSaysWhatItCannotTake() throws Exception {
        start(zones, null);

        assertThat(get("history?from=2025-01-31T13:00+01:00&to=1738324800250&node=a&node=b&fleet=yard")
                        .body())
                .startsWith("{\"positions\":[{\"time\":1,")
                .endsWith("\"next\":\"0-1-2\"}");
        assertThat(get("history?cursor=0-1-2&from=-1.5").body()).endsWith("\"next\":null}");
        assertThat(asked)
                .containsExactly(
                        new Selection("yard", Set.of("a", "b"), 1_738_324_800_000_000L, 1_738_324_800_250_000L),
                        new Selection(null, Set.of(), -1_500_000, Selection.LATEST));
        assertThat(get("history?of=events").body()).contains("\"event\":\"enter\"");
        for (String query : List.of("from=2025-01-31T10:00", "from=2&to=1", "limit=0", "limit=1e3", "of=ranges")) {
            HttpResponse<String> refusal = get("history?" + query);
            assertThat(refusal.statusCode()).isEqualTo(400);
            assertThat(refusal.body()).contains(query.substring(0, query.indexOf('=')));
        }
    }

    @Test
    void withEventsOffItSaysHowToTurnThemOnAndStillHasHistory() throws Exception {
        start(null, null);

        assertThat(List.of(get("zones"), get("history?of=events"), write("PUT", "zones/bay", TRIANGLE)))
                .allMatch(answer -> answer.statusCode() == 404 && answer.body().contains("--events"));
        assertThat(get("history").statusCode()).isEqualTo(200);
    }

    @Test
    void servesAPlanForEachStoreyFromTheLowest() throws Exception {
        start(null, FloorPlan.ofStoreys(List.of(storey("roof", 3, 6), storey("hall", 0, 3))));

        JsonNode plan = new ObjectMapper().readTree(get("map").body()).get("floor_plan");
        assertThat(plan.get("name").asText()).isEqualTo("hall");
        assertThat(get(plan.at("/above/0/url").asText().substring("api/".length()))
                        .body())
                .contains("roof");
        assertThat(get("floor-plan?storey=2").statusCode()).isEqualTo(404);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> FloorPlan.ofStoreys(List.of(storey("roof", 2, 6), storey("hall", 0, 3))))
                .withMessageContaining("hall and roof overlap");
    }

    private static FloorPlan storey(String name, double floor, double ceiling) {
        byte[] image = ("<svg id='" + name + "'/>").getBytes(StandardCharsets.UTF_8);
        return FloorPlan.of(
                "plans/" + name + ".svg", image, new Bounds(Point.of(0, 0, floor), Point.of(9, 9, ceiling)), null);
    }
}
