package io.rangeflow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.rangeflow.events.Yard;
import io.rangeflow.events.Zone;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code run}, {@code export}, {@code demo} and the Kafka modes of {@code replay}, as a user types them. */
class KafkaCommandsIT {
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    @TempDir
    static Path directory;

    private final StringWriter printed = new StringWriter();

    @BeforeAll
    static void simulate() {
        assertThat(Main.commandLine()
                        .execute("simulate", "--nodes", "12", "--duration", "20s", "--output", directory.toString()))
                .isZero();
    }

    @Test
    void replaysThroughSixPartitionsToTheSameBytesAsDirectly() throws IOException {
        Files.write(
                directory.resolve("zones.geojson"),
                Yard.ZONES.stream().map(Zone::toGeoJson).toList());
        String zones = "--zones=" + file("zones.geojson");
        succeeds(replay("--output", file("direct.csv"), zones, "--near=15", "--events", file("direct.jsonl")));
        succeeds(replay(
                "--engine",
                "kafka",
                "--partitions",
                "6",
                "--output",
                file("kafka.csv"),
                zones,
                "--near=15",
                "--events",
                file("kafka.jsonl")));
        assertThat(directory.resolve("kafka.jsonl"))
                .hasSameBinaryContentAs(directory.resolve("direct.jsonl"))
                .content()
                .contains("\"enter\"", "\"near\"");
        assertThat(directory.resolve("kafka.csv"))
                .isNotEmptyFile()
                .hasSameBinaryContentAs(directory.resolve("direct.csv"));
    }

    @Test
    @Tag("external")
    void replaysEveryKindOfMeasurementToTheSameBytesAsDirectly() {
        succeeds(
                "simulate",
                "--network=convoy",
                "--measure=ranges,differences,odometry",
                "--duration=20s",
                "-o",
                file("road"));
        for (String flags : List.of("--engine=direct", "--engine=kafka --partitions=3")) {
            List<String> words = new ArrayList<>(List.of(
                    "replay",
                    file("road/ranges.csv"),
                    file("road/differences.csv"),
                    "--anchors",
                    file("road/anchors.csv"),
                    "--odometry",
                    file("road/odometry.csv")));
            words.addAll(List.of("-o", file(flags.contains("kafka") ? "road/kafka.csv" : "road/direct.csv")));
            words.addAll(List.of(flags.split(" ", -1)));
            succeeds(words.toArray(String[]::new));
        }
        assertThat(directory.resolve("road/kafka.csv"))
                .hasSameBinaryContentAs(directory.resolve("road/direct.csv"))
                .content()
                .contains(",heading\n", ",good,");
    }

    @Test
    void exportsFromAnEmbeddedServiceWhatWasPublishedToIt() throws Exception {
        Path settings = Files.writeString(directory.resolve("run.properties"), "window=200ms\nhttp.port=0\n");
        FutureTask<Integer> service = new FutureTask<>(() -> execute(
                "run",
                "--embedded",
                "--data-dir",
                file("data"),
                "--broker-port",
                "0",
                "--registry-port",
                "0",
                "--config",
                settings.toString()));
        Thread thread = new Thread(service);
        thread.start();
        try {
            await().atMost(PATIENCE).until(() -> printed.toString().contains("map http"));
            String broker = printedAfter("broker ");
            String registry = printedAfter("registry ");
            succeeds(replay("--bootstrap-server", broker));
            succeeds(replay("--window", "200ms", "--output", file("expected.csv")));
            await().atMost(PATIENCE).untilAsserted(() -> {
                succeeds("export", "--bootstrap-server", broker, "--schema-registry", registry, "-o", file("got.csv"));
                assertThat(directory.resolve("got.csv")).hasSameBinaryContentAs(directory.resolve("expected.csv"));
            });

            assertThat(printed.toString()).doesNotContain("as late");
            succeeds(replay("--bootstrap-server", broker, "--schema-registry", registry));
            assertThat(printed.toString()).contains("ranges as late; the first was");
            await().atMost(PATIENCE).untilAsserted(() -> {
                succeeds(
                        "export",
                        "--rejects",
                        "--bootstrap-server",
                        broker,
                        "--schema-registry",
                        registry,
                        "-o",
                        file("r"));
                assertThat(Files.readAllLines(directory.resolve("r")))
                        .hasSize(Files.readAllLines(directory.resolve("ranges.csv"))
                                        .size()
                                - 1)
                        .allMatch(line -> line.startsWith("{\"reason\": \"late\""));
            });
        } finally {
            thread.interrupt();
        }
        assertThat(service.get()).isZero();
    }

    @Test
    void showsAFleetBeingTrackedAndItsFaultyNodeCaught() throws IOException {
        succeeds("demo", "--duration", "9s", "--http-port", "0", "--output", file("demo.csv"));
        assertThat(printed.toString()).contains("http://127.0.0.1:", "Found faulty: n7.");
        assertThat(Double.parseDouble(printedAfter("mean error of "))).isLessThan(0.3);
        assertThat(Files.readAllLines(directory.resolve("demo.csv"))).hasSizeGreaterThan(2000);
    }

    @ParameterizedTest
    @CsvSource({
        "run, --embedded",
        "run --embedded --bootstrap-server 127.0.0.1:1, leave out either",
        "run --embedded --shards 0, number of shards",
        "run --embedded --partitions 0, number of partitions",
        "run --embedded --retention 500M, such as 10GB",
        "run --embedded --retention 5s, at least 1min",
        "run --config no-such-file, no such file",
        "run --bootstrap-server 127.0.0.1:1 --http-port 0, --schema-registry",
        "export --bootstrap-server no-port, no-port",
        "export --rejects --format csv, JSON Lines",
        "replay r.csv --shards 2, --engine kafka",
        "replay r.csv --engine kafka --speed 1, leave it out",
        "replay r.csv --speed 0, more than 0"
    })
    void refusesBadUsageInOneLine(String command, String cure) {
        assertThat(execute(command.split(" ", -1))).isEqualTo(2);
        assertThat(printed.toString().lines().filter(line -> !line.startsWith("map ")))
                .singleElement()
                .asString()
                .contains(cure);
    }

    private static String[] replay(String... flags) {
        List<String> words = new ArrayList<>(List.of("replay", file("ranges.csv"), "--anchors", file("anchors.csv")));
        words.addAll(List.of(flags));
        return words.toArray(String[]::new);
    }

    private static String file(String name) {
        return directory.resolve(name).toString();
    }

    private void succeeds(String... words) {
        assertThat(execute(words)).as(printed::toString).isZero();
    }

    private int execute(String... words) {
        PrintWriter writer = new PrintWriter(printed, true);
        return Main.commandLine().setOut(writer).setErr(writer).execute(words);
    }

    private String printedAfter(String label) {
        Matcher match = Pattern.compile(Pattern.quote(label) + "(\\S+)").matcher(printed.toString());
        assertThat(match.find()).as(printed::toString).isTrue();
        return match.group(1);
    }
}
