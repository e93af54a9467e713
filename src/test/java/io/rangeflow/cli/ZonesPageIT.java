package io.rangeflow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rangeflow.events.Walk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** Zones, events and history in a real browser. The screenshots are in {@code target/screenshots}. */
@Tag("external")
class ZonesPageIT {
    private static final String ZONE = "<img src=x onerror=document.title='zone'>/bay";
    private static final String TAG = "<img src=x onerror=document.title='tag'>";
    private static final String DRAWN = "page.scene().nodes.find(({ node }) => node.startsWith('<'))?.place";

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

    @Test
    void drawsAZoneSeesANodeEnterItAndPlaysBackTheLastMinute() throws Exception {
        try (LiveService service = new LiveService(folder, "--events", "--anchors", LiveService.roomFile(folder))) {
            double start = System.currentTimeMillis() / 1000L - 70;
            walk(service, start, 0, 60);
            browser.driver.get(service.url);
            browser.awaitText("#nodes", TAG);

            browser.find("#draw-zone").click();
            browser.find("#zone-form [name=zone]").sendKeys(ZONE);
            clickCorners(5, 1, 7.5, 5, 7.5, 1, 5, 5);
            browser.find("#save-zone").click();
            browser.awaitText("#zone-error", "zone \"" + ZONE + "\": its edges cross");
            browser.screenshot("zone-broken");
            IntStream.range(0, 3).forEach(corner -> browser.find("#undo-corner").click());
            clickCorners(7.5, 1, 7.5, 5, 5, 5);
            browser.find("#save-zone").click();
            browser.awaitText("#zone-list", ZONE + "\n0");

            walk(service, start, 60, 70);
            browser.awaitText("#event-list", TAG + " entered " + ZONE);
            browser.awaitText("#zone-list", ZONE + "\n1");
            browser.find("#zone-list button").click();
            browser.awaitText("#occupants", TAG);
            browser.awaitTrue("page.fleet.newest > " + (start + 69.9));
            browser.screenshot("zone-entered");

            playsBack(start);
            exports(service, start);

            browser.find("#remove-zone").click();
            browser.driver.switchTo().alert().accept();
            browser.awaitText("#zone-list-note", "None yet");
            assertThat(browser.errors()).singleElement().asString().contains("400");
            assertThat(browser.number("document.querySelectorAll('img[onerror]').length"))
                    .isZero();
            browser.driver.get("about:blank");
        }
    }

    private static void playsBack(double start) throws IOException {
        browser.find("#time").sendKeys(Keys.HOME);
        browser.awaitText("#state", "History");
        browser.awaitTrue("Math.abs(" + DRAWN + "?.x - 1.5) < 0.2");
        assertThat(browser.number("page.scene().time")).isCloseTo(start + 10, within(0.2));
        browser.awaitText("#zone-list", ZONE + "\n0");
        browser.screenshot("history");

        browser.driver.executeScript("byId('speed').value = 20; window.seen = [];"
                + "setInterval(() => page.playback.scene && seen.push(" + DRAWN + "?.x), 20)");
        browser.find("#play").click();
        browser.awaitTrue("byId('go-live').disabled");
        assertThat(browser.number("new Set(seen.map(Math.floor)).size")).isGreaterThanOrEqualTo(4);
        browser.awaitTrue("seen.every((x, i) => !i || x > seen[i - 1] - 0.1)");
        browser.awaitText("#zone-list", ZONE + "\n1");

        browser.find("#event-list li:last-child button").click();
        browser.awaitText("#selected-id", TAG);
        browser.awaitTrue(DRAWN + "?.x > 4 && " + DRAWN + ".x < 5");
        browser.find("#go-live").click();
    }

    private static void exports(LiveService service, double start) {
        Function<List<String>, List<String>> export = flags -> Outcome.of(Stream.concat(
                                Stream.of(
                                        "export",
                                        "--bootstrap-server",
                                        service.command.after("broker"),
                                        "--schema-registry",
                                        service.command.after("registry")),
                                flags.stream())
                        .toArray())
                .out()
                .lines()
                .skip(1)
                .toList();
        String from = Instant.ofEpochSecond((long) start + 20).toString();

        assertThat(export.apply(List.of("--from", from, "--to", "" + ((long) start + 30), "--node", TAG)))
                .hasSize(51)
                .allMatch(row -> row.contains(",good,"));
        assertThat(export.apply(List.of("--node", "nobody"))).isEmpty();
        assertThat(export.apply(List.of("--events", "--node", TAG)))
                .singleElement()
                .asString()
                .contains(",enter,", ZONE);
    }

    @Test
    void aReportShowsTheTimeSpentInEachZoneAndEachStorey() throws IOException {
        ReplayEventsTest.writeLog(folder, TAG);
        Files.writeString(
                folder.resolve("zones.geojson"),
                Walk.box(ZONE, 10, 2, 18, 10).withHeights(-1, 3).toGeoJson());
        Path plan = Files.writeString(
                folder.resolve("plan.svg"), "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 2 1'/>");
        Path report = folder.resolve("report.html");
        Outcome outcome = Outcome.of(
                "replay",
                folder.resolve("ranges.csv"),
                "--anchors",
                folder.resolve("anchors.csv"),
                "--zones",
                folder.resolve("zones.geojson"),
                "--near=2.5",
                "--height=0",
                "--report",
                report,
                "--floor-plan",
                plan,
                "--floor-plan-bounds=0,0,0:20,12,3",
                "--floor-plan",
                plan,
                "--floor-plan-bounds=0,0,3:20,12,6");
        assertThat(outcome.exit()).as(outcome.err()).isZero();

        browser.resize(1200, 1250);
        browser.driver.get(report.toUri().toString());
        browser.awaitText("#zone-list", ZONE + "\n2");
        assertThat(browser.text("#stay-table"))
                .contains(ZONE, "2 nodes", "and still there")
                .containsPattern(Pattern.quote(TAG) + "\t1\t(7\\.[89]|8\\.[0-2]) s");
        assertThat(browser.text("#event-table")).contains("entered " + ZONE, "came within 2.5 m of post");
        browser.screenshot("report-zones");
        assertThat(browser.pixels("#canvas", "good")).isPositive();

        browser.driver.executeScript("byId('storey').value = 1; byId('storey').dispatchEvent(new Event('change'));"
                + "requestAnimationFrame(() => (window.drawn = true))");
        browser.awaitTrue("window.drawn");
        assertThat(browser.pixels("#canvas", "good") + browser.pixels("#canvas", "zone"))
                .isZero();
        assertThat(browser.number("document.querySelectorAll('img[onerror]').length"))
                .isZero();
        assertThat(browser.errors()).isEmpty();
        browser.resize(1200, 760);
    }

    /** At 5 Hz, slowly across the room for a minute, and then faster, into its east end. */
    private static void walk(LiveService service, double start, int from, int until) throws Exception {
        var route = Walk.through(0, 1, 60, 4, 70, 7);
        service.send(
                "POST",
                "api/ranges",
                IntStream.range(5 * from, 5 * until)
                        .mapToDouble(round -> round / 5.0 + 0.15)
                        .mapToObj(time -> LiveService.round(
                                TAG,
                                route.apply(time).x(),
                                3,
                                String.format(Locale.ROOT, "\"time\":%.2f,", start + time)))
                        .flatMap(List::stream)
                        .collect(Collectors.joining("\n")));
    }

    private static void clickCorners(double... xy) {
        for (int i = 0; i < xy.length; i += 2) {
            browser.clickPlace(xy[i], xy[i + 1]);
        }
    }
}
