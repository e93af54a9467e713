package io.rangeflow.logs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Range;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RangeLogTest extends Reading {
    private static final Range ONE = Range.of(0.5, "n1", "A1", 4.25);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# time node peer range\n0.5 n1 A1 4.25 # the first",
                "# time, node, peer, range\n0.5 n1 A1 4.25",
                "Range and time of each tag and anchor\n\ntime,node,peer,range\n0.5,n1,A1,4.25",
                "Tag,7\nTime,12:00\n\nsep=,\ntime,node,peer,range\n0.5,n1,A1,4.25\n,,,\n",
                "```csv\ntime,node,peer,range\n0.5,n1,A1,4.25\n```",
                "| time | node | peer | range |\n|---|---|---|---|\n| 0.5 | n1 | A1 | 4.25 |",
                "time,node,peer,range\nms,,,cm\n500,n1,A1,425",
                "Time (ms)   Tag   Anchor   Distance [mm]\n500   n1   A1   4250",
                "timeMs,tagId,anchorId,rangemm\n500,n1,A1,4250",
                "millis,from,to,Distance in cm\n500,n1,A1,425",
                ",time,node,peer,range,note\n0,0.5,n1,A1,4.25",
                "\"time\" \"node\" \"peer\" \"range\"\n0.5 \"n1\" \"A1\" 4.25",
                "time,node,peer,range\n\"0,5\", \"n1\" ,A1,\"4,25\"",
                "time,node,peer,range\n500 ms,n1,A1,425 cm",
                "time;node;peer;range (mm)\n0,5;n1;A1;4.250,0",
                "time;node;peer;range (mm)\n0,5;n1;A1;4\u00a0250",
                "time,node,peer,range\n5e-1,n1,A1,\uff14.\uff12\uff15",
                "time,node,peer,range\n\u001b[32m0.5,n1,A1,4.25\u001b[0m",
                "time,node,peer,range\n0.5,n1\0,A1,4.25",
                "time,node,peer,range,unit\n0.5,n1,A1,425,cm",
                "time;node;peer;range (mm)\n0,5;n1;A1;4.250",
                "time,node,peer,range (mm)\n0.5,n1,A1,\"4,250\"",
                "time,note,node,peer,range\n0.5,\"two\nlines\",n1,A1,4.25",
                "time,node,peer,range\ntime,node,peer,range\n0.5,n1,A1,4.25\n\ufefftime,node,peer,range",
                "header.stamp.secs,header.stamp.nsecs,tag,anchor,range\n0,500000000,n1,A1,4.25",
                "time,node,range_A1,range_A2,A3 (m)\n0.5,n1,4.25,,NaN",
                "// exported\n{\"time\":0.5,\"node\":\"n1\",\"peer\":\"A1\",\"range\":4.25}",
                "[\n {\"time\": 0.5, \"node\": \"n1\",\n  \"peer\": \"A1\", \"range\": \"4.25\"}\n]",
                "{\"t\":0.5,\"ranges\":[{\"anchor\":\"A1\",\"distance_mm\":4250}],\"tag\":\"n1\"}",
                "{\"t\":0.5,\"tag\":\"n1\",\"ranges\":{\"A1\":4.25,\"A2\":null}}"
            })
    void readsWithNoFlagAndNoWarning(String text) throws IOException {
        assertThat(read(text)).containsExactly(ONE);
        assertThat(warnings).isEmpty();
    }

    @Test
    void idsStayText() throws IOException {
        anchors = List.of(Anchor.of("6E02", 0, 0), Anchor.of("007", 8, 0));

        assertThat(read(HEADER + "0,1e3,6E02,5\n0,1000,007,5\n0,e\u0301,007,5\n0,'=1+1,007,5"))
                .extracting(range -> range.node() + ">" + range.peer())
                .containsExactly("1e3>6E02", "1000>007", "\u00e9>007", "=1+1>007");
    }

    @Test
    void anAnchorCalledDIsNotTheRangeColumn() throws IOException {
        anchors = List.of(Anchor.of("C", 0, 0), Anchor.of("D", 8, 0));

        assertThat(read("time,node,C,D\n0,n,4,5")).containsExactly(Range.of(0, "n", "C", 4), Range.of(0, "n", "D", 5));
    }

    @Test
    void readsFleetAndSigmaInTheRangesUnitEvenIfJsonNamesThemLate() throws IOException {
        String plain = "{\"time\":0.5,\"node\":\"n1\",\"peer\":\"A1\",\"range_cm\":425";

        assertThat(read((plain + "}\n").repeat(500) + plain + ",\"fleet\":\"b\",\"sigma\":20}"))
                .last()
                .isEqualTo(new Range("b", 500_000, "n1", "A1", 4.25, 0.2));
    }

    @ParameterizedTest
    @CsvSource({
        "windows-1252,Gabelstapler-S\u00fcd",
        "windows-1251,\u043f\u043e\u0433\u0440\u0443\u0437\u0447\u0438\u043a",
        "Shift_JIS,\u30d5\u30a9\u30fc\u30af\u30ea\u30d5\u30c8"
    })
    void guessesACodePageAndSaysSo(String charset, String node) throws IOException {
        byte[] bytes = (HEADER + ("0.5," + node + ",A1,4.25\n").repeat(30)).getBytes(Charset.forName(charset));

        assertThat(read(bytes)).extracting(Range::node).containsOnly(node);
        assertThat(warnings).singleElement().asString().contains("--encoding");
    }

    @Test
    void aCodePageThatShowsLateDoesNotMergeIds() throws IOException {
        String text = HEADER + "0.5,n1,A1,4.25\n".repeat(2000) + "1,\u00e4,A1,4\n1,\u00f6,A1,4\n";

        assertThat(read(text.getBytes(Charset.forName("windows-1252"))))
                .extracting(Range::node)
                .endsWith("\u00e4", "\u00f6");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            0.6,n1,A1,4,2      | for decimal commas, separate columns with ";"
            0.6,n1,A1,NaN      | range "NaN" is not a number
            0.6,n1,A1,1e999    | is not a number
            0.6,n1,A1,4d       | is not a number
            0.6,n1,A1,-1       | negative
            0.6,n1,A1          | the range is empty
            0.6,,A1,4          | the node is empty
            0.6,n1,n1,4        | "n1" ranges to itself
            soon,n1,A1,4       | time "soon" cannot be read
            1e30,n1,A1,4       | cannot be read
            0.6,"n1,A1,4       | quotes do not pair up
            0.6,n1,A1,"4,250"  | decimals or thousands
            """)
    void skipsABadRowAloneAndNamesItsLine(String row, String cause) throws IOException {
        String text = HEADER + "0.5,n1,A1,4.25\n".repeat(2) + "\n" + row + "\n0.7,n1,A1,4.5\n0.8,\"n1\",A1,4.5\n";

        assertThat(read(text)).hasSize(4);
        assertThat(skipped).isOne();
        assertThat(warnings)
                .singleElement()
                .asString()
                .startsWith("log.csv:5: skipped: ")
                .contains(cause);
        options = options.withStrict(true);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(text))
                .withMessageContaining("log.csv:5: ")
                .withMessageContaining(cause);
    }

    @Test
    void countsEveryBadRowAndShowsTheFirstTen() throws IOException {
        read(HEADER + "0.5,n1,A1,4.25\n" + "0.5,n1,A1,ERR\n".repeat(25));

        assertThat(skipped).isEqualTo(25);
        assertThat(warnings).hasSize(10);
    }

    @Test
    void aDamagedJsonLineCostsThatLineAlone() throws IOException {
        String line = "{\"time\":0.5,\"node\":\"n1\",\"peer\":\"A1\",\"range\":4.25}\n";

        assertThat(read(line + "{\"time\":0.5,\"no\n" + line)).containsExactly(ONE, ONE);
        assertThat(warnings).singleElement().asString().startsWith("log.csv:2: skipped: it is not JSON");
    }

    @Test
    void mergesFilesByTimeAndTakesAMissingPeerFromTheFilesName() throws IOException {
        options = options.withNode("n");
        Path first = file("A1.csv", "time,range\n0.1,1\n0.4,4\n0.3,3");
        Path second = file("range_a2.txt", "t;dist\n0,2;7");

        assertThat(read(first, second))
                .containsExactly(
                        Range.of(0.1, "n", "A1", 1),
                        Range.of(0.2, "n", "A2", 7),
                        Range.of(0.3, "n", "A1", 3),
                        Range.of(0.4, "n", "A1", 4));
    }

    @Test
    void skipsARowThatIsFurtherOutOfOrderThanWhatIsHeldBack() throws IOException {
        options = options.withReorder(2);

        assertThat(read(HEADER + "2,n,A1,4\n1,n,A1,4\n3,n,A1,4\n4,n,A1,4\n0.5,n,A1,4"))
                .extracting(range -> range.time() / 1_000_000)
                .containsExactly(1L, 2L, 3L, 4L);
        assertThat(warnings).singleElement().asString().contains("log.csv:6", "--reorder");
    }

    @Test
    void aStaticNetworkNeedsNoTimes() throws IOException {
        options = options.withoutTime();

        assertThat(read("node,peer,range\nn1,A1,4.25")).containsExactly(Range.of(0, "n1", "A1", 4.25));
    }

    @Test
    void refusesAnOverlongLineAndAGzipBombWithoutReadingThem() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(HEADER + "9".repeat(2 << 20)))
                .withMessageContaining("log.csv:2: the line is over a million characters");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(gzip(HEADER + "\n".repeat(20 << 20))))
                .withMessageContaining("gzip bomb");
    }

    @Test
    void refusesWhatIsCutShortOrNotText() throws IOException {
        byte[] packed = gzip(HEADER + "0.5,n1,A1,4.25\n");
        byte[] noise = new byte[5000];
        new SplittableRandom(1).nextBytes(noise);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(Arrays.copyOf(packed, packed.length - 9)))
                .withMessageContaining("cut short");
        assertThatIllegalArgumentException().isThrownBy(() -> read(noise)).withMessageContaining("is not text");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read("PK\u0003\u0004...."))
                .withMessageContaining("save the sheet as CSV");
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }
}
