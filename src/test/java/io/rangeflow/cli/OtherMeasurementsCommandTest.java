package io.rangeflow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rangeflow.logs.ReadOptions;
import io.rangeflow.logs.TrackFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Odometry, time differences and moving anchors, from {@code simulate} through {@code replay}. */
class OtherMeasurementsCommandTest {
    @TempDir
    Path log;

    @Test
    void replaysAConvoyWithEveryKindAndSaysWhatItRead() throws IOException {
        Outcome simulated = Outcome.of(
                "simulate",
                "--network=convoy",
                "--nodes=2",
                "--measure=ranges,differences,odometry",
                "--duration=6s",
                "--dropout=0",
                "-o",
                log);
        Outcome replayed = Outcome.piping(
                Files.readAllBytes(log.resolve("anchors.csv")),
                "replay",
                log.resolve("ranges.csv"),
                log.resolve("differences.csv"),
                "--anchors",
                "-",
                "--odometry",
                log.resolve("odometry.csv"),
                "--report",
                log.resolve("report.html"),
                "-o",
                log.resolve("positions.csv"));

        assertThat(simulated.err())
                .startsWith(
                        "Wrote 210 ranges, 120 time differences, 58 steps of odometry, 90 anchor fixes and the truth");
        assertThat(replayed.err())
                .startsWith("Read 210 ranges, 120 time differences, 58 steps of odometry and 90 anchor fixes over");
        List<TrackFile.Entry> truth = new ArrayList<>();
        List<TrackFile.Entry> found = new ArrayList<>();
        TrackFile.read(log.resolve("truth.csv"), ReadOptions.defaults(), truth::add);
        TrackFile.read(log.resolve("positions.csv"), ReadOptions.defaults(), found::add);
        TrackFile.Entry last = found.get(found.size() - 1);
        TrackFile.Entry actual = truth.stream()
                .filter(entry -> entry.node().equals(last.node()))
                .reduce((earlier, later) -> later)
                .orElseThrow();
        assertThat(last.point().distanceTo(actual.point())).isLessThan(1);
        assertThat(last.heading().orElseThrow()).isCloseTo(actual.heading().orElseThrow(), within(0.2));
        assertThat(log.resolve("report.html")).content().contains("\"courses\":[{\"anchor\":\"A1\",\"fixes\":[[0,");
    }

    @Test
    void saysWhatOdometryAndDifferencesMustMeanWhenTheyDoNotFit() throws IOException {
        Outcome.of("simulate", "--nodes=1", "--measure=ranges,differences,odometry", "--duration=20s", "-o", log);
        Path anchors = log.resolve("anchors.csv");
        Path ranges = log.resolve("ranges.csv");
        Path odometry = log.resolve("odometry.csv");
        Path differences = log.resolve("differences.csv");
        assertThat(Outcome.of("replay", ranges, differences, "--anchors", anchors, "--odometry", odometry)
                        .err())
                .doesNotContain("must");

        Files.writeString(odometry, Files.readString(odometry).replace(",n1,0.", ",n1,300."));
        Files.writeString(differences, Files.readString(differences).replace("peer,reference", "reference,peer"));

        assertThat(Outcome.of("replay", ranges, "--anchors", anchors, "--odometry", odometry)
                        .err())
                .contains("Much of the odometry was left out.");
        assertThat(Outcome.of("replay", differences, "--anchors", anchors).err())
                .contains("Exchange the headings peer and reference.")
                .contains("must be the metres to peer less the metres to reference");
    }

    @Test
    void hasNoHeadingColumnWithoutOdometryAndNamesWhatItRejects() throws IOException {
        Outcome.of("simulate", "--nodes=1", "--measure=differences", "--duration=2s", "-o", log);
        Files.writeString(log.resolve("differences.csv"), "1.99,n1,B7,A1,2\n", StandardOpenOption.APPEND);
        Outcome replayed =
                Outcome.of("replay", log.resolve("differences.csv"), "--anchors", log.resolve("anchors.csv"));

        assertThat(replayed.out()).contains(",faults\n", ",good,");
        assertThat(replayed.err())
                .contains(
                        "Rejected 1 time difference as invalid; the first was the time difference of n1 between B7 and A1 at 1.99 s");
    }
}
