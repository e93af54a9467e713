package io.rangeflow.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Status;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.BindException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class WebServerTest {
    private static final String TOKEN = "correct-horse";

    private record Answer(int status, String head, String body) {
        JsonNode json() throws IOException {
            return new ObjectMapper().readTree(body);
        }
    }

    private final AtomicLong clock = new AtomicLong();
    private final Board board = new Board(clock::get);
    private WebServer server;

    @BeforeEach
    void fillTheBoard() {
        board.putAnchor(Anchor.of("A1", 1, 2));
        board.put(Samples.good("yard", 1_000_000, "n1", 7, 8));
        board.put(Samples.good("hall", 1_000_000, "n1", 1, 2));
        board.put(Samples.good("hall", 1_000_000, "<b>/\u00e9", 3, 4));
    }

    @AfterEach
    void stop() {
        if (server != null) {
            server.close();
        }
    }

    @Test
    void listsEachNodesLatestPositionByFleet() throws IOException {
        start(null, Samples.HEALTHY, null);
        board.put(Samples.good("yard", 2_500_000, "n1", 9, 8));

        assertThat(get("/api/positions").json().findValuesAsText("fleet")).containsExactly("hall", "hall", "yard");
        assertThat(get("/api/positions?fleet=yard").body())
                .startsWith(
                        "[{\"time\":2.5,\"node\":\"n1\",\"fleet\":\"yard\",\"status\":\"good\",\"x\":9,\"y\":8,\"accuracy\":0.25,");
        assertThat(get("/api/positions?fleet=none").body()).isEqualTo("[]");
        assertThat(get("/api/fleets").body()).isEqualTo("[\"default\",\"hall\",\"yard\"]");
        assertThat(get("/api/anchors").body())
                .isEqualTo("[{\"anchor\":\"A1\",\"fleet\":\"default\",\"x\":1,\"y\":2,\"offset\":0}]");
    }

    @Test
    void oneNodeHasItsLinksAndWithNoFixOnlyItsLastPlace() throws IOException {
        start(null, Samples.HEALTHY, null);
        board.put(Samples.faulty("hall", 2_000_000, "<b>/\u00e9"));

        JsonNode node = get("/api/positions/%3Cb%3E%2F%C3%A9").json();

        assertThat(node.has("x")).isFalse();
        assertThat(node.get("last_fix").toString()).isEqualTo("{\"time\":1,\"x\":3,\"y\":4}");
        assertThat(node.at("/diagnostics/links/0/peer").asText()).isEqualTo("A1");
        assertThat(get("/api/positions/n1").status()).isEqualTo(409);
        assertThat(get("/api/positions/n1?fleet=yard").json().get("x").asInt()).isEqualTo(7);
        assertThat(get("/api/positions/n2").status()).isEqualTo(404);
    }

    @Test
    void showsANodeAsLostAndItsFleetAsSilentByTheWallClock() throws IOException {
        start(null, Samples.HEALTHY, null);
        try (Socket reading = send("GET", "/api/events?fleet=yard")) {
            BufferedReader events = new BufferedReader(new InputStreamReader(reading.getInputStream(), UTF_8));
            assertThat(nextData(events, "positions")).contains("\"good\"");
            assertThat(get("/api/fleets/yard").json().get("silent").asBoolean()).isFalse();

            clock.set(6_000);
            board.put(Samples.good("hall", 2_000_000, "n1", 1, 2));

            assertThat(nextData(events, "positions")).contains("\"lost\"", "\"last_fix\":{\"time\":1,\"x\":7,");
        }
        assertThat(get("/api/positions/n1?fleet=yard").json().has("x")).isFalse();
        assertThat(get("/api/positions?fleet=hall").json().findValuesAsText("status"))
                .containsExactly("lost", "good");
        assertThat(get("/api/fleets/yard").body())
                .isEqualTo("{\"fleet\":\"yard\",\"nodes\":1,\"silent\":true,\"age\":6}");
        assertThat(get("/api/fleets/hall").json().get("silent").asBoolean()).isFalse();
        assertThat(get("/api/fleets/none").status()).isEqualTo(404);
    }

    @Test
    void givesASlowTagFourOfItsRoundsAndCountsAgeFromWhenThePositionWasWritten() {
        clock.set(200_000);
        for (long second = 30; second <= 90; second += 30) {
            board.put(Samples.good("slow", second * 1_000_000, "n1", 0, 0), second * 1000);
        }
        assertThat(board.age(board.entries("slow").get(0))).isEqualTo(110);
        assertThat(board.entries("slow").get(0).position().status()).isEqualTo(Status.GOOD);

        clock.set(215_000);
        assertThat(board.entries("slow").get(0).position().status()).isEqualTo(Status.LOST);
    }

    @Test
    void knowsASlowTagsRoundFromItsSecondReport() {
        clock.set(60_000);
        board.put(Samples.good("slow", 30_000_000, "n1", 0, 0), 30_000);
        board.put(Samples.good("slow", 60_000_000, "n1", 0, 0), 60_000);

        clock.set(89_000);

        assertThat(board.entries("slow").get(0).position().status()).isEqualTo(Status.GOOD);
    }

    @Test
    void aFaultyNodeWasLastSeenWhereItWasGoodAndNotAtTheGuessesThatFollowed() {
        Position good = Samples.good("dock", 1_000_000, "n1", 1, 2);
        Fix wild = Samples.good("dock", 0, "n1", 30, 40).fix();
        board.put(good);
        board.put(new Position("dock", 2_000_000, "n1", Status.AMBIGUOUS, "", wild, 3, List.of(), null));
        board.put(Samples.faulty("dock", 3_000_000, "n1"));

        assertThat(board.entries("dock").get(0).lastFixed()).isEqualTo(good);
    }

    @Test
    void forgetsANodeAfterADayOfSilenceAndAFleetWithItsLastDevice() {
        clock.set(Duration.ofHours(25).toMillis());
        board.put(Samples.good("hall", 0, "n1", 0, 0));
        board.removeAnchor("default", "A1");

        assertThat(board.entries(null)).hasSize(1);
        assertThat(board.fleets()).containsExactly("hall");
    }

    @Test
    void aClientThatStopsReadingHoldsUpNeitherTheBoardNorOtherClients() throws IOException {
        start(null, Samples.HEALTHY, null);
        try (Socket stalled = send("GET", "/api/events");
                Socket reading = send("GET", "/api/events?fleet=yard")) {
            // Far more than a socket's buffers hold.
            for (int i = 0; i < 100_000; i++) {
                board.put(Samples.good("hall", 0, "node-" + i, 0, 0));
            }
            BufferedReader events = new BufferedReader(new InputStreamReader(reading.getInputStream(), UTF_8));
            assertThat(nextData(events, "anchors")).isEqualTo("[]");
            assertThat(nextData(events, "positions")).contains("\"x\":7,").doesNotContain("hall");
            nextData(events, "heartbeat");

            board.put(Samples.good("yard", 2_000_000, "n2", 5, 5));

            assertThat(nextData(events, "positions")).contains("\"n2\"").doesNotContain("\"n1\"");
            Awaitility.await().until(() -> stalled.getInputStream().available() > 0);
        }
    }

    @Test
    void refusesForeignHostsAndOrigins() throws IOException {
        start(null, Samples.HEALTHY, null);

        assertThat(get("/api/positions", "Host: attacker.example").status()).isEqualTo(403);
        assertThat(get("/", "Host: 127.0.0.1.attacker.example").status()).isEqualTo(403);
        assertThat(get("/api/events", "Origin: http://attacker.example").status())
                .isEqualTo(403);
        assertThat(get("/api/positions", "Origin: null").status()).isEqualTo(403);
        assertThat(get("/api/positions", "Host: localhost:9", "Origin: http://localhost:9")
                        .status())
                .isEqualTo(200);
    }

    @Test
    void anotherAddressNeedsATokenOrAnExplicitChoice() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Access("0.0.0.0", null, false))
                .withMessageContainingAll("--http-token", "--http-no-auth");
        assertThatIllegalArgumentException().isThrownBy(() -> new Access("0.0.0.0", "", false));
        assertThat(new Access("0.0.0.0", TOKEN, false).address().isAnyLocalAddress())
                .isTrue();
        assertThat(new Access("0.0.0.0", null, true).address().isAnyLocalAddress())
                .isTrue();
    }

    @Test
    void aTokenGuardsAllButTheProbesAndABrowserTradesItForACookie() throws IOException {
        start(TOKEN, new Probes(Optional::empty, () -> Optional.of("waiting for broker-7"), () -> "up 1\n"), null);

        for (String path :
                List.of("/", "/api/positions", "/api/events", "/metrics", "/health/../metrics", "/?token=wrong")) {
            assertThat(get(path, "Authorization: Bearer wrong").status())
                    .as(path)
                    .isEqualTo(401);
        }
        assertThat(get("/metrics", "Authorization: Bearer " + TOKEN).body()).isEqualTo("up 1\n");
        assertThat(get("/health")).extracting(Answer::status, Answer::body).containsExactly(200, "ok\n");
        assertThat(get("/ready")).extracting(Answer::status, Answer::body).containsExactly(503, "unavailable\n");
        assertThat(get("/ready?token=" + TOKEN).body()).contains("broker-7");
        String cookie = get("/?token=" + TOKEN).head().replaceFirst("(?s).*Set-Cookie: ([^;]*); HttpOnly.*", "$1");
        assertThat(get("/", "Cookie: " + cookie).body()).contains("<canvas");
        assertThat(cookie).doesNotContain(TOKEN);
    }

    @Test
    void onlyTheDemoCanBreakANode() throws IOException {
        Set<String> broken = ConcurrentHashMap.newKeySet();
        start(null, Samples.HEALTHY, null);
        assertThat(ask("PUT", "/api/demo/broken/n1?fleet=hall").status()).isEqualTo(404);
        server.close();
        start(null, Samples.HEALTHY, new Demo() {
            @Override
            public Point truth(String fleet, String node, long time) {
                return Point.of(1, 1);
            }

            @Override
            public boolean isBroken(String node) {
                return broken.contains(node);
            }

            @Override
            public void setBroken(String node, boolean now) {
                assertThat(now ? broken.add(node) : broken.remove(node)).isTrue();
            }
        });

        assertThat(ask("PUT", "/api/demo/broken/n1?fleet=hall").status()).isEqualTo(204);
        assertThat(get("/api/positions/n1?fleet=hall").body()).endsWith("\"truth\":{\"x\":1,\"y\":1},\"broken\":true}");
        ask("DELETE", "/api/demo/broken/n1?fleet=hall");
        assertThat(broken).isEmpty();
    }

    @Test
    void servesItsOwnAssetsAndNothingElseFromTheJar() throws IOException {
        start(null, Samples.HEALTHY, null);

        assertThat(get("/assets/live.js").head()).contains("text/javascript", "default-src 'self'");
        assertThat(get("/assets/..%2FBoard.class").status()).isBetween(400, 404);
        assertThatThrownBy(() -> WebServer.start(
                        new Access("127.0.0.1", null, false), port(), board, Samples.HEALTHY, null, null))
                .isInstanceOf(BindException.class)
                .hasMessageContaining("--http-port");
    }

    private void start(String token, Probes probes, Demo demo) throws BindException {
        server = WebServer.start(new Access("127.0.0.1", token, false), 0, board, probes, demo, null);
    }

    private int port() {
        return URI.create(server.url()).getPort();
    }

    private Answer get(String path, String... headers) throws IOException {
        return ask("GET", path, headers);
    }

    private Answer ask(String method, String path, String... headers) throws IOException {
        try (Socket socket = send(method, path, headers)) {
            String[] parts = new String(socket.getInputStream().readAllBytes(), UTF_8).split("\r\n\r\n", 2);
            return new Answer(Integer.parseInt(parts[0].substring(9, 12)), parts[0], parts[1]);
        }
    }

    /** By hand, since Java's client will not send a Host of our choosing; as HTTP/1.0, so that nothing is chunked. */
    private Socket send(String method, String path, String... headers) throws IOException {
        StringBuilder request = new StringBuilder(method + " " + path + " HTTP/1.0\r\n");
        List.of(headers).forEach(header -> request.append(header).append("\r\n"));
        request.append(request.indexOf("Host:") < 0 ? "Host: 127.0.0.1:" + port() + "\r\n\r\n" : "\r\n");
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), port());
        socket.setSoTimeout(60_000);
        socket.getOutputStream().write(request.toString().getBytes(UTF_8));
        return socket;
    }

    private static String nextData(BufferedReader events, String name) throws IOException {
        assertThat(events.lines().anyMatch(("event: " + name)::equals)).isTrue();
        return events.readLine().substring("data: ".length());
    }
}
