package io.rangeflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rangeflow.events.Walk;
import io.rangeflow.events.Yard;
import io.rangeflow.events.Zone;
import io.rangeflow.model.Geodetic;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Point;
import io.rangeflow.model.Times;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayEventsTest {
    @TempDir
    Path folder;

    /** One tag crosses the bay from 4 s to 12 s, and passes another that stands at its far edge. */
    @BeforeEach
    void writeLog() throws IOException {
        writeLog(folder, "=tag");
    }

    static void writeLog(Path folder, String tag) throws IOException {
        Walk walk = new Walk(1)
                .tag(tag, 0, 13.5, 0.1, Walk.through(0, 6, 13.5, 19.5))
                .tag("post", 0, 13.5, 0.1, time -> Point.of(15, 7));
        Files.write(
                folder.resolve("ranges.csv"),
                Stream.concat(
                                Stream.of("time,node,peer,range"),
                                walk.ranges.stream()
                                        .map(range -> Times.seconds(range.time()) + "," + range.node() + ","
                                                + range.peer() + "," + range.distance()))
                        .toList());
        Files.writeString(folder.resolve("anchors.csv"), "anchor,x,y\nA,0,0\nB,20,0\nC,20,12\nD,0,12\n");
        Files.writeString(folder.resolve("nodes.csv"), "node,kind\n" + tag + ",forklift\npost,person\n");
        Files.writeString(
                folder.resolve("zones.geojson"),
                Walk.box("bay, north", 10, 2, 18, 10).toGeoJson().replace(",\"fleet\":\"default\"", ""));
    }

    private Outcome replay(Object... flags) {
        Stream<Object> usual = Stream.of(
                "replay",
                folder.resolve("ranges.csv"),
                "--anchors",
                folder.resolve("anchors.csv"),
                "--zones",
                folder.resolve("zones.geojson"));
        return Outcome.of(Stream.concat(usual, Stream.of(flags)).toArray());
    }

    @Test
    void writesEventsWhoseTextStaysTextInASpreadsheet() throws IOException {
        Outcome outcome = replay(
                "--events",
                folder.resolve("events.csv"),
                "--nodes",
                folder.resolve("nodes.csv"),
                "--near",
                "2.5:forklift,person",
                "--fleet",
                "yard");

        assertThat(outcome.err()).contains("Events: 2 enter, 1 exit, 1 near, 1 apart.");
        assertThat(outcome.out()).startsWith("time,node,x,y");
        assertThat(Files.readAllLines(folder.resolve("events.csv")))
                .satisfiesExactly(
                        header -> assertThat(header)
                                .isEqualTo("time,node,event,zone,duration,peer,within,x,y,z,detail,fleet,id"),
                        row -> assertThat(row).matches("0\\.\\d,post,enter,\"bay, north\",,,,.*,yard,[0-9a-f-]{36}"),
                        row -> assertThat(row).matches("4(\\.\\d)?,\"'=tag\",enter,\"bay, north\",,,,10\\..*"),
                        row -> assertThat(row).matches("7\\.\\d,\"'=tag\",near,,,post,2\\.50*,.*"),
                        row -> assertThat(row).matches("1[12](\\.\\d)?,\"'=tag\",apart,,[45](\\.\\d)?,post,.*"),
                        row -> assertThat(row).matches("12(\\.\\d)?,\"'=tag\",exit,\"bay, north\",[78](\\.\\d)?,.*"));
    }

    @Test
    void aFileOfEventsIsInOrderOfTime() throws IOException {
        Outcome.of("simulate", "--output", folder, "--duration", "20s");
        Files.writeString(
                folder.resolve("zones.geojson"),
                Yard.ZONES.stream().map(Zone::toGeoJson).collect(Collectors.joining()));

        Stream<String> rows =
                replay("--events", "-", "--near", "10").out().lines().skip(1);

        assertThat(rows.map(row -> Double.valueOf(row.substring(0, row.indexOf(','))))
                        .toList())
                .hasSizeGreaterThan(50)
                .isSorted();
    }

    @Test
    void eventsOnStandardOutputReplaceThePositions() {
        assertThat(replay("--events", "-").out().lines())
                .hasSize(4)
                .first()
                .asString()
                .startsWith("time,node,event,zone");
    }

    @Test
    void takesZonesInDegreesOnceTheFleetHasAnOrigin() throws IOException {
        LocalFrame frame = new LocalFrame(new Geodetic(38.7, -9.1, 0));
        String corners = Walk.BAY.polygons().get(0).get(0).stream()
                .map(frame::toGeodetic)
                .map(corner -> "[" + corner.longitude() + "," + corner.latitude() + "]")
                .collect(Collectors.joining(","));
        Files.writeString(
                folder.resolve("zones.geojson"),
                "{\"properties\":{\"name\":\"bay\"},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[[" + corners
                        + "]]}}");

        assertThat(replay().err()).contains("zone \"bay\"", "--zones-crs wgs84");
        assertThat(replay("--zones-crs", "wgs84").err()).contains("zone \"bay\"", "--origin LAT,LON");
        assertThat(replay("--zones-crs", "wgs84", "--origin", "38.7,-9.1").err())
                .contains("Events: 2 enter, 1 exit.");
    }

    @Test
    void saysWhyNoZoneWasEntered() throws IOException {
        Files.writeString(
                folder.resolve("zones.geojson"), Walk.BAY.withFleet("yard").toGeoJson());
        assertThat(replay().err()).contains("Events: none.", "The log has no fleet yard");

        Files.writeString(
                folder.resolve("zones.geojson"),
                Walk.box("slit", 10, 0, 10.1, 12).toGeoJson());
        assertThat(replay().err()).contains("No node was inside a zone by more than its radius");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--near | 3:forklift,person | no node is of the kind \"forklift\"; give --nodes",
                "--near | 0 | the distance must be more than 0",
                "--near | 2,5 | give metres and perhaps kinds",
                "--events | events.geojson | CSV or JSON Lines"
            })
    void refusesWhatCouldNeverWork(String flag, String value, String message) {
        Outcome outcome = replay(flag, value);

        assertThat(outcome.exit()).isEqualTo(2);
        assertThat(outcome.err()).contains(message);
    }

    @Test
    void neverWritesEventsOverItsZones() {
        assertThat(replay("--events", folder.resolve("zones.geojson")).exit()).isEqualTo(2);
        assertThat(folder.resolve("zones.geojson")).content().contains("Polygon");
    }
}
