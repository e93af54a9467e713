package io.rangeflow.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;

import io.rangeflow.input.internal.HttpInput;
import io.rangeflow.input.internal.Inlet;
import io.rangeflow.input.internal.KnownAnchors;
import io.rangeflow.input.internal.MemoryOutlet;
import io.rangeflow.input.internal.Message;
import io.rangeflow.input.internal.health.InputHealth;
import io.rangeflow.logs.NodeFile;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Geodetic;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.model.Status;
import io.rangeflow.web.internal.Setup;
import io.rangeflow.web.internal.Site;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class WriteRoutesTest {
    private static final String RANGE = "{\"node\":\"n\",\"peer\":\"A1\",\"range\":4}";
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final MemoryOutlet outlet = new MemoryOutlet();
    private final KnownAnchors known = new KnownAnchors(true);
    private final Board board = new Board();
    private Optional<HttpInput> input = Optional.of(new HttpInput(outlet.settings(100, known), null));
    private WebServer server;

    private void start(String readToken, String writeToken, boolean embedded) throws IOException {
        Setup setup = new Setup(new InputHealth(Message::now)::report, () -> input);
        Site site = new Site(
                Map.of("n1", new NodeFile.Node("n1", "Forklift", "vehicle", null)), null, null, Optional::empty);
        Access access = new Access("127.0.0.1", readToken, false, writeToken, embedded);
        server = WebServer.start(access, 0, board, Samples.HEALTHY, null, null, setup, site);
    }

    private HttpResponse<String> send(String method, String path, String body, String... headers) throws Exception {
        return send(method, path, BodyPublishers.ofString(body), headers);
    }

    private HttpResponse<String> send(String method, String path, BodyPublisher body, String... headers)
            throws Exception {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(server.url() + path)).method(method, body);
        return CLIENT.send(
                (headers.length > 0 ? request.headers(headers) : request).build(),
                HttpResponse.BodyHandlers.ofString());
    }

    @Test
    void takesEveryKindOfMeasurementIfThereIsATopicForThem() throws Exception {
        start(null, null, true);
        LocalFrame frame = new LocalFrame(new Geodetic(38, -9, 0));
        known.put(new Anchor("yard", "A1", Point.of(5, 5), 0, frame));
        String step = "{\"time\":1,\"node\":\"n\",\"distance\":1,\"turn\":0}";
        String fix = "{\"time\":2,\"anchor\":\"V\",\"latitude\":38,\"longitude\":-9,\"accuracy\":0.1}";

        assertThat(send("POST", "api/ranges?fleet=yard", step + "\n" + fix).body())
                .contains("\"accepted\":2");
        assertThat(send("PUT", "api/anchors/V?fleet=yard", fix).statusCode()).isEqualTo(200);
        AnchorFix expected = AnchorFix.of(2, new Anchor("yard", "V", Point.of(0, 0), 0, frame), 0.1);
        assertThat(outlet.others).containsExactly(new Odometry("yard", 1_000_000, "n", 1, 0), expected, expected);

        outlet.rangesOnly = "there is no such topic";
        assertThat(send("POST", "api/ranges", step).body()).contains("\"accepted\":0", "there is no such topic");
    }

    @Test
    void showsAVehicleAsAnAnchorWhileItHasFixesAndOtherwiseAsANode() {
        board.putFix(AnchorFix.of(1, Anchor.of("V", 1, 0), 0));
        board.put(new Position("default", 1_000_000, "V", Status.LOST, "", null, 0, List.of(), null));
        assertThat(board.entries(null)).isEmpty();
        board.put(new Position("default", 4_000_000, "V", Status.LOST, "", null, 0, List.of(), null));
        assertThat(board.anchors(null)).isEmpty();
        board.putFix(AnchorFix.of(5, Anchor.of("V", 9, 0), 0));
        assertThat(board.anchors(null)).containsExactly(Anchor.of("V", 9, 0));
        assertThat(board.entries(null)).isEmpty();
    }

    @AfterEach
    void stop() {
        if (server != null) {
            server.close();
        }
    }

    @ParameterizedTest
    @CsvSource({
        // read token, write token, embedded, shown, status
        "        ,         , true,  ,         200",
        "        ,         , false, ,         403",
        "read-key,         , true,  read-key, 403",
        "read-key,         , true,  ,         401",
        "read-key, writekey, true,  read-key, 403",
        "read-key, writekey, false, writekey, 200",
        "        , writekey, true,  ,         401",
        "        , writekey, false, guess-it, 401",
        "        , writekey, false, writekey, 200"
    })
    void writingIsARightOfItsOwn(String read, String write, boolean embedded, String shown, int status)
            throws Exception {
        start(read, write, embedded);
        String[] token = shown == null ? new String[0] : new String[] {"Authorization", "Bearer " + shown};

        assertThat(send("POST", "api/ranges", RANGE, token).statusCode()).isEqualTo(status);
        assertThat(send("PUT", "api/anchors/A1", "{\"x\":1,\"y\":2}", token).statusCode())
                .isEqualTo(status);
        assertThat(outlet.ranges.size() + outlet.anchors.size()).isEqualTo(status == 200 ? 2 : 0);
        assertThat(send("DELETE", "api/anchors/A1", "", token).statusCode()).isEqualTo(status == 200 ? 204 : status);
    }

    @Test
    void anAddressOtherThanLoopbackIsNeverOpenToWriting() {
        assertThat(new Access("0.0.0.0", null, true, null, true).writesOpenly()).isFalse();
        assertThat(new Access("::1", null, true, null, true).writesOpenly()).isTrue();
    }

    @Test
    void aBrowsersCookieHasTheRightOfItsTokenAndAForeignPageHasNone() throws Exception {
        start("read-key", "writekey", true);
        String reader = send("GET", "?token=read-key", "")
                .headers()
                .firstValue("Set-Cookie")
                .orElseThrow()
                .split(";", 2)[0];
        String writer = send("GET", "?token=writekey", "")
                .headers()
                .firstValue("Set-Cookie")
                .orElseThrow()
                .split(";", 2)[0];

        assertThat(send("GET", "api/map", "", "Cookie", reader).body()).contains("\"writable\":false");
        assertThat(send("POST", "api/ranges", RANGE, "Cookie", reader).statusCode())
                .isEqualTo(403);
        assertThat(send("POST", "api/ranges", RANGE, "Cookie", writer, "Origin", "http://other.invalid")
                        .statusCode())
                .isEqualTo(403);
        assertThat(outlet.ranges).isEmpty();
        assertThat(send("POST", "api/ranges", RANGE, "Cookie", writer).statusCode())
                .isEqualTo(200);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Access("127.0.0.1", "read-key", false, "read-key", true));
    }

    @Test
    void theAnswerCountsWhatWasTakenAndSaysWhatWasWrongWithTheRest() throws Exception {
        start(null, null, true);

        assertThat(send(
                                "POST",
                                "api/ranges?fleet=yard",
                                BodyPublishers.ofString("node;peer;range\nn;A1;4,5\nn;A2;far", StandardCharsets.UTF_16))
                        .body())
                .isEqualTo(
                        "{\"accepted\":1,\"rejected\":1,\"errors\":[{\"input\":\"n;A2;far\",\"error\":\"range \\\"far\\\" is not a number\"}]}");
        assertThat(outlet.ranges).extracting(Range::fleet, Range::distance).containsExactly(tuple("yard", 4.5));
        assertThat(send("POST", "api/ranges", "{\"node\":\"n\",\"range\":4}")).satisfies(answer -> {
            assertThat(answer.statusCode()).isEqualTo(400);
            assertThat(answer.body()).contains("no peer column");
        });
        assertThat(outlet.refusals).hasSize(2);
    }

    @Test
    void tooMuchOrTooSoonIsRefusedAndStoresNothing() throws Exception {
        start(null, null, true);
        byte[] large = new byte[Inlet.LARGEST_MESSAGE + 1];
        assertThat(send("POST", "api/ranges", BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(large)))
                        .statusCode())
                .isEqualTo(413);
        assertThat(send("POST", "api/ranges", "").statusCode()).isEqualTo(400);
        outlet.away = true;
        assertThat(send("POST", "api/ranges", RANGE).statusCode()).isEqualTo(503);
        outlet.away = false;

        assertThat(send("POST", "api/ranges", "node,peer,range\n" + "n,A1,4\n".repeat(5000))
                        .statusCode())
                .isEqualTo(200);
        HttpResponse<String> hasty = send("POST", "api/ranges", RANGE);
        assertThat(hasty.statusCode()).isEqualTo(429);
        assertThat(hasty.headers().firstValueAsLong("Retry-After").orElseThrow())
                .isBetween(1L, 50L);
        input = Optional.empty();
        assertThat(send("POST", "api/ranges", RANGE).statusCode()).isEqualTo(503);
        assertThat(outlet.ranges).hasSize(5000);
    }

    @Test
    void anAnchorIsAddedMovedAndRemovedWithinItsFleetsFrame() throws Exception {
        start(null, null, true);
        LocalFrame frame = new LocalFrame(new Geodetic(45, 7, 0));
        known.put(new Anchor("yard", "A1", Point.of(0, 0), 0, frame));

        send("PUT", "api/anchors/a%2F%C3%A9?fleet=yard", "{\"x\":1,\"y\":2}");
        send("PUT", "api/anchors/a%2F%C3%A9", "{\"x\":3,\"y\":4,\"offset\":0.1,\"fleet\":\"yard\"}");
        Anchor moved = new Anchor("yard", "a/\u00e9", Point.of(3, 4), 0.1, frame);
        assertThat(outlet.anchors).endsWith(moved);
        assertThat(board.anchors("yard")).containsExactly(moved);
        board.put(Samples.good("yard", 0, moved.id(), 9, 9));
        assertThat(send("GET", "api/positions", "").body())
                .as("from when it was a node")
                .isEqualTo("[]");

        assertThat(send("DELETE", "api/anchors/a%2F%C3%A9", "").statusCode()).isEqualTo(404);
        assertThat(send("DELETE", "api/anchors/a%2F%C3%A9?fleet=yard", "").statusCode())
                .isEqualTo(204);
        assertThat(board.anchors("yard")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            x=1&y=2                        | a JSON object
            {"x":1}                        | needs x and y
            {"x":"far","y":2}              | must be a number
            {"x":1e30,"y":2}               | not a number of metres
            {"x":1,"y":2,"z":3}            | lie in a plane
            {"x":1,"y":2,"anchor":"other"} | a different anchor
            """)
    void anAnchorThatCannotBeRightIsRefused(String body, String cause) throws Exception {
        start(null, null, true);
        known.put(Anchor.of("A1", 0, 0));

        HttpResponse<String> answer = send("PUT", "api/anchors/A2", body);
        assertThat(answer.statusCode()).isEqualTo(400);
        assertThat(answer.body()).contains(cause);
        assertThat(outlet.anchors).isEmpty();
    }

    @Test
    void aPositionCarriesItsNodesNameAndKindAndTheInputItsFindings() throws Exception {
        start(null, null, false);
        board.put(Samples.good("default", 0, "n1", 1, 2));

        assertThat(send("GET", "api/positions/n1", "").body()).contains("\"name\":\"Forklift\",\"kind\":\"vehicle\"");
        assertThat(send("GET", "api/input?fleet=default", "").body())
                .startsWith("{\"findings\":[{\"kind\":\"no_ranges\",\"devices\":[]");
    }
}
