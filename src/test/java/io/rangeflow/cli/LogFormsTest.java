package io.rangeflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rangeflow.model.Range;
import io.rangeflow.simulation.Scenario;
import io.rangeflow.simulation.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.From;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;
import org.apache.kafka.common.utils.Utils;

/** One log, written in any form, gives the very same positions. */
class LogFormsTest {
    /** A second before a midnight, on a day that cannot be a month. */
    private static final long START = 1_660_607_999_000_000L;

    private static final Map<String, String> IDS = Map.of("n1", "007", "n2", "6E02", "n3", "M\u00fcller");
    private static final LogForm PLAIN = new LogForm(
            ",",
            List.of(0, 1, 2, 3),
            List.of("time", "node", "peer", "range"),
            "s",
            0,
            false,
            false,
            "",
            "\n",
            "UTF-8",
            false);

    private static final List<Range> LOG = new ArrayList<>();
    private static Path folder;
    private static Path anchors;
    private static String expected;

    @BeforeContainer
    static void replayThePlainForm() throws IOException {
        Simulation simulation = new Simulation(Scenario.defaults().withNodes(3).withStart(START));
        simulation.run(
                Duration.ofSeconds(2),
                range -> LOG.add(new Range(
                        range.fleet(),
                        range.time(),
                        IDS.get(range.node()),
                        IDS.getOrDefault(range.peer(), range.peer()),
                        range.distance(),
                        0)));
        folder = Files.createTempDirectory("forms");
        anchors = Files.writeString(
                folder.resolve("anchors.csv"),
                simulation.anchors().stream()
                        .map(anchor -> anchor.id() + "," + anchor.point().x() + ","
                                + anchor.point().y())
                        .collect(Collectors.joining("\n", "anchor,x,y\n", "")));
        expected = replayPiped(PLAIN, LOG);
        assertThat(expected).contains(",007,", ",6E02,", ",M\u00fcller,", ",good,");
    }

    @AfterContainer
    static void tidy() throws IOException {
        Utils.delete(folder.toFile());
    }

    @Property(tries = 200, seed = "1")
    void anyFormOnStandardInput(@ForAll("forms") LogForm form) throws IOException {
        assertThat(replayPiped(form, LOG)).isEqualTo(expected);
    }

    @Property(tries = 40, seed = "2")
    void shuffledAndDealtToFilesOfDifferentForms(@ForAll @Size(3) List<@From("forms") LogForm> forms, @ForAll long seed)
            throws IOException {
        List<Range> shuffled = new ArrayList<>(LOG);
        Collections.shuffle(shuffled, new Random(seed));
        List<Object> command = new ArrayList<>(List.of("replay", "--strict", "--anchors", anchors));
        for (int i = 0; i < forms.size(); i++) {
            List<Range> share = shuffled.subList(i * LOG.size() / forms.size(), (i + 1) * LOG.size() / forms.size());
            command.add(Files.write(folder.resolve("part" + i), forms.get(i).write(share)));
        }

        assertThat(succeeded(Outcome.of(command.toArray()))).isEqualTo(expected);
    }

    @Property(tries = 30, seed = "3")
    void aTimeOfDayAcrossMidnightShiftsOnlyTheClock(@ForAll("forms") LogForm form) throws IOException {
        LogForm daily = new LogForm(
                form.separator(),
                form.order(),
                form.names(),
                "H:mm:ss.SSSSSS",
                form.unitShift(),
                form.decimalComma(),
                form.quoted(),
                form.preamble(),
                form.lineEnd(),
                form.encoding(),
                form.gzip());
        long midnight = START - Math.floorMod(START, 86_400_000_000L);
        List<Range> shifted = LOG.stream()
                .map(range -> new Range(
                        range.fleet(), range.time() - midnight, range.node(), range.peer(), range.distance(), 0))
                .toList();

        assertThat(replayPiped(daily, LOG)).isEqualTo(replayPiped(PLAIN, shifted));
    }

    @Provide
    Arbitrary<LogForm> forms() {
        Arbitrary<List<String>> names = Arbitraries.of(
                List.of("time", "node", "peer", "range"), List.of("Timestamp", "Tag", "Anchor", "Distance"),
                List.of("TS", "TAG_ID", "ANCHOR_ID", "DIST"), List.of("t", "from", "to", "d"));
        Arbitrary<String> clocks = Arbitraries.of(
                "s",
                "ms",
                "us",
                "ns",
                "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX",
                "yyyy-MM-dd H:mm:ss.SSSSSS",
                "dd.MM.yyyy HH:mm:ss.SSSSSS",
                "M/d/yyyy H:mm:ss.SSSSSS");
        return Combinators.combine(
                        Arbitraries.of(",", ", ", ";", "\t", " ", "   ", "json"),
                        Arbitraries.shuffle(IntStream.range(0, 4).boxed().toList()),
                        names,
                        clocks,
                        Arbitraries.of(0, 2, 3),
                        Arbitraries.of(true, false).list().ofSize(3),
                        Arbitraries.of(
                                "",
                                "Range log of each tag\n\n",
                                "# run 12, hall 3\n# 2022-08-15\n",
                                "Device;X1\nRate,5\n"),
                        Combinators.combine(
                                        Arbitraries.of("\n", "\r\n", "\r"),
                                        Arbitraries.of(
                                                "UTF-8",
                                                "+UTF-8",
                                                "+UTF-16LE",
                                                "+UTF-16BE",
                                                "UTF-16LE",
                                                "windows-1252"))
                                .as(List::of))
                .as((separator, order, headings, clock, shift, switches, preamble, text) -> new LogForm(
                        separator,
                        order,
                        headings,
                        clock,
                        shift,
                        switches.get(0),
                        switches.get(1),
                        preamble,
                        text.get(0),
                        text.get(1),
                        switches.get(2)));
    }

    private static String replayPiped(LogForm form, List<Range> ranges) throws IOException {
        return succeeded(Outcome.piping(form.write(ranges), "replay", "-", "--strict", "--anchors", anchors));
    }

    private static String succeeded(Outcome outcome) {
        assertThat(outcome.exit()).as(outcome.err()).isZero();
        return outcome.out();
    }
}
