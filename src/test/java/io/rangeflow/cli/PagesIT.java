package io.rangeflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Bounds;
import io.rangeflow.model.Point;
import io.rangeflow.web.Access;
import io.rangeflow.web.Board;
import io.rangeflow.web.FloorPlan;
import io.rangeflow.web.Samples;
import io.rangeflow.web.WebServer;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** The map and the report in a real browser. */
@Tag("external")
class PagesIT {
    private static final String HOSTILE = "<img src=x onerror=document.title='hacked'>";

    private static Browser browser;

    @TempDir
    Path folder;

    @BeforeAll
    static void open() {
        browser = new Browser();
    }

    @AfterAll
    static void close() {
        browser.close();
    }

    @BeforeEach
    void startAfresh() {
        browser.driver.get("about:blank");
        browser.resize(1200, 760);
        browser.errors();
    }

    @Test
    void theReportOfAConvoyMovesItsAnchorsAndGivesHeadings() {
        Outcome.of(
                "simulate",
                "--network=convoy",
                "--nodes=1",
                "--measure=ranges,odometry",
                "--duration=10s",
                "-o",
                folder);
        Outcome.of(
                "replay",
                folder.resolve("ranges.csv"),
                "--anchors",
                folder.resolve("anchors.csv"),
                "--odometry",
                folder.resolve("odometry.csv"),
                "--report",
                folder.resolve("report.html"));
        browser.driver.get(folder.resolve("report.html").toUri().toString());

        browser.awaitText("#numbers", "from the x axis");
        double early = browser.number("(page.seek(1), page.scene().anchors[0].x)");
        assertThat(browser.number("(page.seek(9), page.scene().anchors[0].x)") - early)
                .isBetween(34.0, 46.0);
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void theDemoShowsMovingNodesAndCatchesOneThatIsBroken() throws InterruptedException {
        try (Running demo = new Running("demo", "--http-port", "0", "--duration", "10m")) {
            browser.driver.get(demo.after("Watch the map at"));
            browser.awaitText("#state", "30 nodes");
            browser.awaitText("#attention", "n7");
            assertThat(browser.pixels("#canvas", "good")).isGreaterThan(500);

            double x = browser.number("page.fleet.nodes.get('n3').place.x");
            double y = browser.number("page.fleet.nodes.get('n3').place.y");
            browser.awaitTrue("Math.hypot(page.fleet.nodes.get('n3').place.x - " + x
                    + ", page.fleet.nodes.get('n3').place.y - " + y + ") > 1");

            browser.find("#search").sendKeys("n12", Keys.ENTER);
            browser.awaitText("#selected-id", "n12");
            browser.awaitText("#links", "Residual");
            browser.awaitText("#numbers", "True error");
            browser.find("#break").click();
            browser.awaitText("#selected-status", "faulty");
            browser.awaitText("#attention", "n12");
            browser.awaitText("#break", "Heal");
            browser.find("#break").click();
            browser.awaitText("#selected-status", "good");
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    void theServiceSaysItHasNoDataAndThenShowsAnyIdAsText() throws IOException, InterruptedException {
        simulateWithAHostileId("3s");
        try (Running service = new Running(
                "run",
                "--embedded",
                "--data-dir",
                folder.resolve("data").toString(),
                "--broker-port",
                "0",
                "--registry-port",
                "0",
                "--http-port",
                "0")) {
            browser.driver.get(service.after("map"));
            browser.awaitText("#notice", "No positions yet");

            Outcome published = Outcome.of(
                    "replay",
                    folder.resolve("ranges.csv"),
                    "--anchors",
                    folder.resolve("anchors.csv"),
                    "--fleet",
                    HOSTILE,
                    "--bootstrap-server",
                    service.after("broker"),
                    "--schema-registry",
                    service.after("registry"));
            assertThat(published.exit()).as(published.err()).isZero();
            browser.awaitText("#nodes", HOSTILE);
            browser.awaitText("#notice", "No new positions");
            browser.awaitText("#state", "Silent");
            browser.find("#search").sendKeys("<img", Keys.ENTER);
            browser.awaitText("#links", "Residual");

            assertThat(browser.text("#selected-id")).isEqualTo(HOSTILE);
            assertThat(browser.text("#fleet")).isEqualTo(HOSTILE);
            assertThat(browser.text("#break, #demo-hint")).isEmpty();
            assertNoMarkupRan();
        }
    }

    @Test
    void theMapWorksByMouseAndKeyboardOnAPhoneAndReconnects() throws IOException {
        Board board = Samples.timelessBoard();
        board.putAnchor(Anchor.of("A1", 0, 0));
        board.put(Samples.good("default", 0, "n1", 10, 10));
        board.put(Samples.good("default", 0, "n2", 20, 5));
        for (int i = 0; i < 2000; i++) {
            board.put(Samples.good("crowd", 0, "c" + i, i % 50, Math.floorDiv(i, 50)));
        }
        Path image = Files.writeString(
                folder.resolve("plan.svg"),
                "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 2 1'><rect width='2' height='1'/></svg>");
        FloorPlan plan = FloorPlan.read(image, new Bounds(Point.of(0, 0), Point.of(20, 10)), "default");
        Access access = new Access("127.0.0.1", "open-sesame", false);
        int port;
        try (WebServer server = WebServer.start(access, 0, board, Samples.HEALTHY, null, plan)) {
            port = URI.create(server.url()).getPort();
            browser.resize(375, 700);
            browser.driver.get(server.url() + "?token=open-sesame");
            browser.awaitText("#nodes", "n2");
            browser.awaitTrue("page.scene().floorPlan?.image.naturalWidth > 0");
            assertThat(browser.driver.getCurrentUrl()).isEqualTo(server.url());
            assertThat(browser.number("document.documentElement.scrollWidth")).isEqualTo(375);
            browser.clickNode("n2");
            browser.awaitText("#selected-id", "n2");
            pansZoomsAndFits();

            browser.find("#fleet").sendKeys("crowd");
            browser.awaitText("#legend", "2,000");
            assertThat(browser.errors()).isEmpty();
        }
        browser.awaitText("#notice", "connection to Rangeflow dropped");
        board.put(Samples.good("crowd", 0, "newcomer", 1, 1));
        try (WebServer again = WebServer.start(access, port, board, Samples.HEALTHY, null, plan)) {
            browser.awaitText("#legend", "2,001");
            assertThat(browser.driver.getCurrentUrl()).isEqualTo(again.url() + "?fleet=crowd");
        }
    }

    @Test
    void aSmoothedReportShowsTheLiveTracksToo() throws IOException {
        simulateWithAHostileId("15s", "--nodes", "4", "--noise", "0.5");
        Path report = folder.resolve("report.html");
        Outcome.of(
                "replay",
                folder.resolve("ranges.csv"),
                "--anchors",
                folder.resolve("anchors.csv"),
                "--truth",
                folder.resolve("truth.csv"),
                "--smooth",
                "--report",
                report,
                "-o",
                folder.resolve("p.csv"));

        browser.driver.get(report.toUri().toString());
        browser.awaitText("#tiles", " live");
        browser.awaitText("#summary-note", "smoothed");
        browser.awaitTrue("page.tracks.filter((track) => track.live && track.places.length > 50).length === 4");
        browser.find("#live").click();
        browser.awaitTrue("page.tracks.length === 4");
    }

    @Test
    void aReportShowsTracksChartsAndFaultsFromAFileAlone() throws IOException {
        simulateWithAHostileId("20s", "--fault", "n1:short@12s");
        Path report = folder.resolve("report.html");
        Outcome.of(
                "replay",
                folder.resolve("ranges.csv"),
                "--anchors",
                folder.resolve("anchors.csv"),
                "--truth",
                folder.resolve("truth.csv"),
                "--report",
                report,
                "-o",
                folder.resolve("p.csv"));

        browser.driver.get(report.toUri().toString());
        browser.awaitText("#tiles", "RMS error");
        assertThat(browser.text("#fault-table")).contains("node " + HOSTILE);
        assertThat(browser.text("#link-table tbody tr:first-child")).contains(HOSTILE);
        assertThat(browser.text("#node-table tbody tr").lines().filter(line -> !line.isBlank()))
                .hasSize(30);
        browser.awaitTrue("document.querySelector('#cdf-chart canvas').width > 300");
        for (String canvas : List.of("#canvas", "#error-chart canvas", "#cdf-chart canvas", "#bias-chart canvas")) {
            assertThat(browser.pixels(canvas, "good")).as(canvas).isGreaterThan(20);
        }
        assertThat(browser.text("#attention")).isEmpty();

        browser.find("#time").sendKeys(Keys.END);
        browser.awaitText("#attention", HOSTILE);
        browser.find("#attention button").click();
        browser.awaitText("#residual-note", "Ranges from " + HOSTILE + ".");
        browser.find("#play").click();
        browser.awaitTrue("byId('time').valueAsNumber > 0.2 && byId('time').valueAsNumber < 19");
        assertNoMarkupRan();
    }

    private static void pansZoomsAndFits() {
        double scale = browser.number("page.map.camera.scale");
        browser.find("#canvas").sendKeys("n", "+", Keys.ARROW_RIGHT);
        browser.awaitText("#selected-id", "n1");
        assertThat(browser.number("page.map.camera.scale")).isGreaterThan(scale);
        double x = browser.number("page.map.camera.x");
        new Actions(browser.driver)
                .dragAndDropBy(browser.find("#canvas"), 60, 0)
                .perform();
        assertThat(browser.number("page.map.camera.x")).isLessThan(x);
        browser.find("#canvas").sendKeys("f", Keys.ESCAPE);
        browser.awaitTrue("page.map.camera.x === 10 && byId('selection').hidden");
    }

    private static void assertNoMarkupRan() {
        assertThat(browser.number("document.querySelectorAll('img[onerror]').length"))
                .isZero();
        assertThat(browser.driver.getTitle()).contains("Rangeflow");
        assertThat(browser.errors()).isEmpty();
    }

    private void simulateWithAHostileId(String duration, String... flags) throws IOException {
        Outcome.of(Stream.concat(Stream.of("simulate", "-o", folder, "--duration", duration), Stream.of(flags))
                .toArray());
        for (Path file : List.of(folder.resolve("ranges.csv"), folder.resolve("truth.csv"))) {
            Files.writeString(file, Files.readString(file).replace(",n1,", "," + HOSTILE + ","));
        }
    }
}
