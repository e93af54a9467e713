package io.rangeflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BiasAdviceTest {
    private static final double[][] ANCHORS = {{0, 0}, {20, 0}, {20, 20}, {0, 20}, {10, -4}};

    @TempDir
    Path folder;

    @Test
    void speaksOfALargeBiasUnlessItWasGiven() throws IOException {
        assertThat(replay(1.2, 0)).containsPattern("seem to read 1\\.(19|20|21) times the distance");
        assertThat(replay(1, -1.2)).containsPattern("times the distance less 1\\.[12]\\d m");
        assertThat(replay(1.2, 0, "--range-scale=1.2")).doesNotContain("seem to read");
        assertThat(replay(1.03, 0.2)).doesNotContain("seem to read");
    }

    private String replay(double scale, double offset, String... flags) throws IOException {
        StringBuilder anchors = new StringBuilder("anchor,x,y\n");
        StringBuilder ranges = new StringBuilder("time,node,peer,range\n");
        for (int k = 0; k < ANCHORS.length; k++) {
            anchors.append("A" + k + "," + ANCHORS[k][0] + "," + ANCHORS[k][1] + "\n");
        }
        for (int k = 0; k < 3000; k++) {
            double time = k * 0.04;
            double[] anchor = ANCHORS[k % ANCHORS.length];
            double distance =
                    Math.hypot(10 + 8 * Math.cos(time / 5) - anchor[0], 10 + 7 * Math.sin(time / 3) - anchor[1]);
            ranges.append(String.format(
                    Locale.ROOT, "%.2f,tag,A%d,%.3f%n", time, k % ANCHORS.length, scale * distance + offset));
        }
        Object[] command = {
            "replay",
            Files.writeString(folder.resolve("ranges.csv"), ranges),
            "--anchors",
            Files.writeString(folder.resolve("anchors.csv"), anchors)
        };
        return Outcome.of(Stream.concat(Stream.of(command), Stream.of(flags)).toArray())
                .err();
    }
}
