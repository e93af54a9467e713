package io.rangeflow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolveCommandTest {
    private static final Path CASES = Path.of("src/test/resources/cases");
    private static final String TRIANGLE = "anchor,x,y\nA,0,0\nB,10,0\nC,0,10\n";
    private static final String TAG = "node,peer,range\ntag,A,5\ntag,B,8.0623\ntag,C,6.7082\n";

    @TempDir
    Path directory;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @ParameterizedTest
    @CsvSource({
        "plane-short, --method sync --radius 80, 148910.7400",
        "plane-noisy, --method async --sigma 40, 1393.6351",
        "space-short, --method async --radius 80, 85429.7945",
        "space-short, --loss l2, 139855.2802"
    })
    void reportsTheKnownMinimum(String name, String flags, double minimum) {
        assertThat(solve(CASES.resolve(name), flags)).as(err.toString()).isZero();
        assertThat(number("relaxed cost f")).isCloseTo(minimum, within(1e-4 * minimum));
        assertThat(number("lower bound on f")).isLessThan(minimum);
        assertThat(number("gap, a posteriori")).isPositive().isLessThan(number("gap, a priori"));
        assertThat(reported("converged")).isEqualTo("yes");
    }

    @Test
    void refinesWithNoOtherFlagAndNamesTheFaultyNode() throws IOException {
        assertThat(solve(CASES.resolve("plane-short"), "--refine")).isZero();
        assertThat(reported("faulty")).isEqualTo("n7 (short)");
        assertThat(positions()).hasSize(10);
        assertThat(positions().get("n7").path("status").asText()).isEqualTo("faulty");
        assertThat(positions().get("n7").hasNonNull("x")).isFalse();
    }

    @Test
    void saysWhenItRanOutOfRounds() {
        assertThat(solve(CASES.resolve("plane-short"), "--max-rounds 3")).isZero();
        assertThat(reported("iterations")).isEqualTo("3");
        assertThat(reported("converged")).startsWith("no");
    }

    @Test
    void takesOffKnownOffsetsAndReportsUnanchoredNodes() throws IOException {
        write("anchor,x,y,offset\nA,0,0,2\nB,10,0,0\nC,0,10,0\n", TAG.replace("A,5", "A,7") + "adrift,astray,1\n");
        assertThat(solve(directory, "--loss l1")).as(err.toString()).isZero();
        assertThat(positions().get("tag").path("x").asDouble()).isCloseTo(3, within(0.01));
        assertThat(positions().get("adrift").path("status").asText()).isEqualTo("unanchored");
        assertThat(reported("unanchored")).isEqualTo("adrift, astray");
    }

    @Test
    void takesEachRowsRadiusFromItsSigma() throws IOException {
        // The link to B pulls with its radius, 1, which stretches the link to A by 1 m: 1/2 + 1 (5 - 1/2).
        write(TRIANGLE, "node,peer,range,sigma\ntag,A,2,10\ntag,B,2,0.5\n");
        assertThat(solve(directory, "--method async")).as(err.toString()).isZero();
        assertThat(number("relaxed cost f")).isCloseTo(5, within(1e-3));
    }

    @Test
    void solvesEachFleetInItsOwnFrameOnTheEarth() throws IOException {
        write(
                "fleet,anchor,latitude,longitude\nnorth,A,60,10\nsouth,A,-30,20\n",
                "fleet,node,peer,range\nnorth,elk,A,0.1\nsouth,gnu,A,0.1\n");
        assertThat(solve(directory, "--method sync")).as(err.toString()).isZero();
        assertThat(positions().get("elk").path("latitude").asDouble()).isCloseTo(60, within(1e-5));
        assertThat(positions().get("gnu").path("latitude").asDouble()).isCloseTo(-30, within(1e-5));
    }

    @ParameterizedTest
    @CsvSource({
        "--radius 0, --radius",
        "--sigma NaN, --sigma",
        "--loss l2 --radius 1, --radius",
        "--tolerance 2, tolerance",
        "--max-rounds -1, rounds",
        "--method both, --method"
    })
    void refusesABadFlagInOneLine(String flags, String words) throws IOException {
        write(TRIANGLE, TAG);
        assertThat(solve(directory, flags)).isEqualTo(2);
        assertThat(err.toString()).hasLineCount(1).contains(words);
    }

    @Test
    void doesNotWriteOverItsInput() throws IOException {
        write(TRIANGLE, TAG);
        String ranges = directory.resolve("ranges.csv").toString();
        assertThat(run(List.of("solve", ranges, "--anchors", directory + "/anchors.csv", "-o", ranges)))
                .isEqualTo(2);
        assertThat(Path.of(ranges)).hasContent(TAG);
    }

    private void write(String anchors, String ranges) throws IOException {
        Files.writeString(directory.resolve("anchors.csv"), anchors);
        Files.writeString(directory.resolve("ranges.csv"), ranges);
    }

    private int solve(Path folder, String flags) {
        List<String> arguments =
                new ArrayList<>(List.of("solve", folder + "/ranges.csv", "--anchors", folder + "/anchors.csv"));
        arguments.addAll(List.of("--output", directory + "/positions.jsonl"));
        arguments.addAll(List.of(flags.split(" ")));
        return run(arguments);
    }

    private int run(List<String> arguments) {
        return Main.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(arguments.toArray(String[]::new));
    }

    private String reported(String name) {
        return out.toString()
                .lines()
                .filter(line -> line.startsWith(name + ":"))
                .map(line -> line.substring(name.length() + 1).strip())
                .findFirst()
                .orElseThrow();
    }

    private double number(String name) {
        return Double.parseDouble(reported(name));
    }

    private Map<String, JsonNode> positions() throws IOException {
        Map<String, JsonNode> positions = new HashMap<>();
        for (String line : Files.readAllLines(directory.resolve("positions.jsonl"))) {
            JsonNode position = new ObjectMapper().readTree(line);
            positions.put(position.path("node").asText(), position);
        }
        return positions;
    }
}
