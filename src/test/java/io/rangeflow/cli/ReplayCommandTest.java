package io.rangeflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code simulate}, {@code replay} and {@code evaluate}, as a user chains them. */
class ReplayCommandTest {
    @TempDir
    Path folder;

    private Path ranges;
    private Path anchors;
    private Path output;

    @BeforeEach
    void simulate() {
        ranges = folder.resolve("ranges.csv");
        anchors = folder.resolve("anchors.csv");
        output = folder.resolve("positions.csv");
        assertThat(Outcome.of("simulate", "-o", folder, "--duration", "1s").exit())
                .isZero();
    }

    @Test
    void tracksASimulatedFleetAndNamesItsFaultyNode() throws IOException {
        Outcome.of("simulate", "-o", folder, "--duration", "15s", "--fault", "n7:short@6s");

        Outcome replay = replay("-o", output);
        JsonNode score =
                json(Outcome.of("evaluate", output, folder.resolve("truth.csv"), "--warmup", "5", "--skip", "n7")
                        .out());

        assertThat(replay.err()).contains("of 30 nodes", "Faulty node n7");
        assertThat(replay.out()).isEmpty();
        assertThat(Files.readString(output)).startsWith("time,node,x,y,accuracy,status,");
        assertThat(score.get("median").asDouble()).isBetween(0.01, 0.2);
        assertThat(score.get("coverage").asDouble()).isGreaterThan(0.95);
    }

    @Test
    void smoothingGivesTheSameColumnsWithLessError() throws IOException {
        Outcome.of("simulate", "-o", folder, "--duration", "15s", "--nodes", "8");
        Path smoothed = folder.resolve("smoothed.csv");

        replay("-o", output);
        Outcome replay = replay("-o", smoothed, "--smooth");

        assertThat(replay.err()).contains("of 8 nodes");
        assertThat(Files.readAllLines(smoothed).get(0))
                .isEqualTo(Files.readAllLines(output).get(0));
        assertThat(medianError(smoothed)).isLessThan(0.7 * medianError(output));
    }

    private double medianError(Path positions) throws IOException {
        return json(Outcome.of("evaluate", positions, folder.resolve("truth.csv"))
                        .out())
                .get("median")
                .asDouble();
    }

    @Test
    void smoothingRefusesKafkaAndTheRelaxation() {
        assertThat(replay("--smooth", "--engine", "kafka").err()).contains("--smooth looks ahead");
        assertThat(replay("--smooth", "--estimator", "relaxation").err()).contains("no model of motion");
    }

    @Test
    void aFleetInSpaceKeepsItsNameAndGetsAZ() {
        Outcome.of("simulate", "-o", folder, "--duration", "1s", "--dimensions", "3", "--fleet", "drones");

        assertThat(replay().out())
                .startsWith("time,node,x,y,z,accuracy,status,")
                .contains(",drones,");
    }

    @Test
    void aFailureLateInTheLogLeavesTheOldOutputAndNoOtherFile() throws IOException {
        Files.writeString(output, "precious");
        Files.writeString(ranges, Files.readString(ranges) + "2,n1,A1,ERR\n");

        Outcome strict = replay("-o", output, "--strict", "--reorder", "0");

        assertThat(strict.exit()).isEqualTo(2);
        assertThat(strict.err().lines()).singleElement().asString().contains("ranges.csv:", "\"ERR\" is not a number");
        assertThat(output).hasContent("precious");
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files).hasSize(4);
        }
        assertThat(replay("-o", output).err()).contains("skipped 1 bad row.");
        assertThat(Files.readString(output)).startsWith("time,");
    }

    @Test
    void anAbsurdRangeIsCountedInTheSummary() throws IOException {
        Files.writeString(ranges, Files.readString(ranges) + "1,n1,A1,1e12\n");

        assertThat(replay().err()).contains("Rejected 1 range as invalid", "from n1 to A1 at 1 s");
    }

    @Test
    void anchorsInDegreesGivePositionsInDegrees() throws IOException {
        Files.writeString(anchors, "anchor,latitude,longitude\nA,45,7\nB,45.0001,7\nC,45,7.0001\n");
        // 0.0001 degrees are 11.113 m northward and 7.885 m eastward there; the node is at the fourth corner.
        StringBuilder log = new StringBuilder("time,node,A,B,C\n");
        for (int tenth = 0; tenth < 20; tenth++) {
            log.append(tenth / 10.0).append(",n,13.626,7.885,11.113\n");
        }
        Files.writeString(ranges, log);

        JsonNode last = json(replay("--format", "geojson").out()).at("/features/19/geometry/coordinates");

        assertThat(last.get(0).asDouble()).isCloseTo(7.0001, within(1e-6));
        assertThat(last.get(1).asDouble()).isCloseTo(45.0001, within(1e-6));
    }

    @Test
    void theExtensionChoosesTheFormatAndCompression() throws IOException {
        Path packed = folder.resolve("p.jsonl.gz");
        replay("-o", packed, "--origin", "45,7");
        replay("-o", output);

        assertThat(Files.readAllBytes(packed)).startsWith(0x1f, 0x8b);
        assertThat(Outcome.of("evaluate", packed, folder.resolve("truth.csv")))
                .isEqualTo(Outcome.of("evaluate", output, "--truth", folder.resolve("truth.csv")));
    }

    @Test
    void theTruthOfAReportHasFlagsOfItsOwn() throws IOException {
        Path truth = Files.writeString(folder.resolve("truth.csv"), "0,n1,1,1\n900,n1,2,2\n");
        Path report = folder.resolve("report.html");

        assertThat(replay("--report", report, "--truth", truth).err()).contains("has no header", "--truth-columns");
        assertThat(report).doesNotExist();
        replay("--report", report, "--truth", truth, "--truth-columns", "time,node,x,y", "--truth-time-format", "ms");
        assertThat(Files.readString(report)).contains("\"rmse\":");
    }

    @Test
    void aPipedShellLogBringsItsAnchorsAsItGoes() {
        String three = "000A[0.00,0.00,0.00]=5.00 000B[8.00,0.00,0.00]=5.00 000C[0.00,6.00,0.00]=5.00";
        String log = (three + "\n").repeat(200) + (three + " 000D[8.00,6.00,0.00]=5.00\n").repeat(50);

        String out = Outcome.piping(log.getBytes(UTF_8), "replay", "-", "--height", "0", "--reorder", "0")
                .out();

        assertThat(out).doesNotContain(",000D,");
        assertThat(out.lines().toList()).last().asString().startsWith("25,tag,4,3,0,");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            replay ranges.csv                                             | give --anchors
            replay nothing.csv --anchors anchors.csv                      | nothing.csv: no such file
            replay ranges.csv --anchors anchors.csv -o ranges.csv         | is named twice
            replay ranges.csv --anchors anchors.csv -o no/p.csv           | no such file or directory
            replay ranges.csv --anchors anchors.csv --unit furlong        | --unit: "furlong" is not
            replay ranges.csv --anchors anchors.csv --time-format %H:%M   | --time-format:
            replay ranges.csv --anchors anchors.csv --format geojson      | --origin
            replay ranges.csv --anchors anchors.csv --truth truth.csv     | add --report
            replay anchors.csv --anchors ranges.csv                       | has no x column
            evaluate truth.csv truth.csv --warmup 1h                      | no position overlaps the truth
            simulate -o ranges.csv                                        | is a file
            simulate -o out.csv --fault n99:short                         | n1 to n30
            simulate -o out.csv --fault n1:short@5s-2s                    | ends after it starts
            simulate -o out.csv --nodes 0                                 | number of nodes
            """)
    void badUsageGetsOneLineAndExitCodeTwo(String command, String message) {
        Outcome outcome = Outcome.of(Stream.of(command.split(" ", -1))
                .map(word -> word.endsWith(".csv") ? folder.resolve(word) : word)
                .toArray());

        assertThat(outcome.exit()).isEqualTo(2);
        assertThat(outcome.err().lines()).singleElement().asString().contains(message);
        assertThat(outcome.out()).isEmpty();
    }

    private Outcome replay(Object... flags) {
        List<Object> command = new ArrayList<>(List.of("replay", ranges, "--anchors", anchors));
        command.addAll(List.of(flags));
        return Outcome.of(command.toArray());
    }

    private static JsonNode json(String text) throws IOException {
        return new ObjectMapper().readTree(text);
    }
}
