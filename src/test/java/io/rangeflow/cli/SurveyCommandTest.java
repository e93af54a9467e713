package io.rangeflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rangeflow.logs.AnchorFile;
import io.rangeflow.logs.ReadOptions;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Times;
import io.rangeflow.survey.Scene;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SurveyCommandTest {
    private static final String HOSTILE = "<img src=x onerror=document.title='{{source}}'>";

    @TempDir
    Path folder;

    private Path ranges(Scene scene) throws IOException {
        return Files.writeString(
                folder.resolve("ranges.csv"),
                scene.ranges.stream()
                        .map(r -> Times.seconds(r.time()) + "," + r.node() + "," + r.peer() + "," + r.distance() + "\n")
                        .collect(Collectors.joining("", "time,node,peer,range\n", "")));
    }

    private Path anchors(List<Anchor> anchors) throws IOException {
        return Files.writeString(
                folder.resolve("anchors.csv"),
                anchors.stream()
                        .map(a -> a.id() + "," + a.point().x() + "," + a.point().y() + ",hall\n")
                        .collect(Collectors.joining("", "anchor,x,y,room\n", "")));
    }

    @Test
    void saysWhatItChangedAndWritesAFileThatReplayReads() throws IOException {
        Scene scene = Scene.plane(1, 3, 2).walk("T", 40);
        List<Anchor> given = scene.misplaced(1);
        Path ranges = ranges(scene);
        Path surveyed = folder.resolve("surveyed.csv");

        Outcome outcome = Outcome.of("survey", ranges, "--anchors", anchors(given.subList(0, 5)), "--output", surveyed);

        assertThat(outcome.exit()).isZero();
        assertThat(outcome.err())
                .startsWith("6 anchors: 4 confirmed, 1 moved, 1 added.")
                .contains(given.get(0).id() + ": moved 1.", given.get(5).id() + ": added at (");
        assertThat(Files.readAllLines(surveyed).get(1)).endsWith(",moved,hall");
        assertThat(AnchorFile.read(surveyed, ReadOptions.defaults()))
                .hasSize(6)
                .allMatch(anchor -> anchor.point().distanceTo(scene.placeOf(anchor.id())) < 0.25);
        Outcome replay = Outcome.of("replay", ranges, "--anchors", surveyed);
        assertThat(replay.exit()).isZero();
        assertThat(replay.err()).doesNotContain("warning");
    }

    @Test
    void checksAFileAgainstRangesThatAreAllBetweenItsAnchors() throws IOException {
        Scene scene = Scene.plane(2, 3, 2).mesh();

        Outcome outcome = Outcome.of("survey", ranges(scene), "--anchors", anchors(scene.swapped()));

        assertThat(outcome.err()).startsWith("6 anchors: 4 confirmed, 2 swapped.");
    }

    @Test
    void placesATableOfDistancesFromAPipe() {
        byte[] table =
                "from,to,distance\nA,B,8\nA,C,6\nB,C,10\nA,D,10\nB,D,6\nC,D,8\n".getBytes(StandardCharsets.UTF_8);

        Outcome outcome = Outcome.piping(table, "survey", "-", "--frame", "A,B,C");

        assertThat(outcome.out().lines().map(line -> line.replaceAll(",0,[\\d.]+,added", "")))
                .containsExactly("anchor,x,y,offset,accuracy,survey", "A,0,0", "B,8,0", "C,0,6", "D,8,6");
    }

    @Test
    void neverWritesOverTheAnchorsThatItReads() throws IOException {
        Scene scene = Scene.plane(3, 2, 2).mesh();
        Path anchors = anchors(scene.truth);
        String before = Files.readString(anchors);

        Outcome outcome =
                Outcome.of("survey", ranges(scene), "--anchors", anchors, "-o", folder.resolve("./anchors.csv"));

        assertThat(outcome.exit()).isEqualTo(2);
        assertThat(outcome.err()).contains("is named twice");
        assertThat(anchors).hasContent(before);
    }

    @Test
    void writesNothingIfNothingCanBePlaced() throws IOException {
        Path ranges = Files.writeString(folder.resolve("ranges.csv"), "time,node,peer,range\n0,T,A,3\n0,T,B,4\n");
        Path surveyed = folder.resolve("surveyed.csv");

        Outcome outcome = Outcome.of("survey", ranges, "-o", surveyed);

        assertThat(outcome.exit()).isEqualTo(2);
        assertThat(outcome.err()).contains("no anchor could be placed");
        assertThat(surveyed).doesNotExist();
    }

    private Path report() throws IOException {
        Scene scene = Scene.plane(4, 3, 2);
        scene.truth.set(0, Anchor.of(HOSTILE, 0, 0));
        Path page = folder.resolve("survey.html");
        Outcome outcome =
                Outcome.of("survey", ranges(scene.mesh()), "--anchors", anchors(scene.misplaced(1)), "--report", page);
        assertThat(outcome.exit()).isZero();
        return page;
    }

    @Test
    void anIdStaysTextInTheReport() throws IOException {
        assertThat(Files.readString(report()))
                .contains(HOSTILE.replace("<", "&lt;").replace(">", "&gt;"))
                .doesNotContain(HOSTILE);
    }

    @Test
    @Tag("external")
    void aBrowserDrawsTheSiteBeforeAndAfter() throws IOException {
        try (Browser browser = new Browser()) {
            browser.driver.get(report().toUri().toString());

            assertThat(browser.number("document.querySelectorAll('.plan .mark').length"))
                    .isEqualTo(12);
            assertThat(browser.number("document.querySelector('.plan .moved .way').getTotalLength()"))
                    .isGreaterThan(10);
            assertThat(browser.text("tbody tr")).contains("moved");
            assertThat(browser.text("tbody")).contains(HOSTILE);
            assertThat(browser.errors()).isEmpty();
        }
    }
}
