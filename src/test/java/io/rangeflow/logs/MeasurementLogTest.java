package io.rangeflow.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Covariance;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Geodetic;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.model.Status;
import io.rangeflow.model.TimeDifference;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MeasurementLogTest extends Reading {
    private static final String RANGES = HEADER + "1,n,A1,3\n2,n,A2,6\n";

    private List<Anchor> moving = List.of();

    private List<Measurement> all(MeasurementLog.Builder files) throws IOException {
        List<Measurement> all = new ArrayList<>();
        try (MeasurementLog log = files.open()) {
            log.forEachRemaining(all::add);
            skipped = log.skippedRows();
            anchors = log.anchors();
            moving = log.movingAnchors();
        }
        return all;
    }

    private MeasurementLog.Builder log(String text) throws IOException {
        return MeasurementLog.of(List.of(file("log.csv", text.replace('\'', '"').replace("\\n", "\n"))), listening());
    }

    private List<Measurement> withOdometry(String text) throws IOException {
        return all(log(RANGES)
                .withAnchors(anchors)
                .withOdometry(file("odometry.csv", text.replace("\\n", "\n")), listening()));
    }

    private List<Measurement> withAnchors(String text) throws IOException {
        return all(log(RANGES).withAnchors(file("anchors.csv", text.replace("\\n", "\n")), listening()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,node,peer,reference,difference\n1.5,n,A2,A1,-1.25",
                "Time (ms);Tag;Anchor;Ref;TDoA (cm)\n1500;n;A2;A1;-125,0",
                "time,node,peer,range,reference,difference\n1.5,n,A2,,A1,-1.25",
                "{'time':1.5,'node':'n','peer':'A2','reference':'A1','difference':-1.25}"
            })
    void readsTimeDifferences(String text) throws IOException {
        assertThat(all(log(text).withAnchors(anchors))).containsExactly(TimeDifference.of(1.5, "n", "A2", "A1", -1.25));
        assertThat(warnings).isEmpty();
    }

    @Test
    void turnsNanosecondsIntoMetres() throws IOException {
        assertThat(all(log("time,node,peer,reference,tdoa_ns,sigma\n1,n,A2,A1,-10,1")
                        .withAnchors(anchors)))
                .singleElement()
                .isInstanceOfSatisfying(TimeDifference.class, read -> {
                    assertThat(read.difference()).isCloseTo(-2.99792458, within(1e-9));
                    assertThat(read.sigma()).isCloseTo(0.299792458, within(1e-9));
                });
    }

    @Test
    void readsEveryKindFromOneFile() throws IOException {
        String lines = """
                {'time':1,'node':'n','distance':0.5,'turn':-0.1}
                {'time':2,'node':'n','peer':'A1','range':3}
                {'time':3,'anchor':'V','x':4,'y':5,'accuracy':0.1}
                {'time':4,'node':'n','peer':'V','reference':'A1','difference':-1}
                """;
        assertThat(all(log(lines).withAnchors(anchors)))
                .containsExactly(
                        Odometry.of(1, "n", 0.5, -0.1),
                        Range.of(2, "n", "A1", 3),
                        AnchorFix.of(3, Anchor.of("V", 4, 5), 0.1),
                        TimeDifference.of(4, "n", "V", "A1", -1));
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,node,peer,range,reference,difference\n1,n,A1,3,2.9,0.1",
                "time,node,peer,range,difference (%)\n1,n,A1,3,4",
                "time,node,peer,distance,turn\n1,n,A1,3,left",
                "time,node,id,distance,turn\n1,n,A1,3,0.1",
                "time,node,anchor,range,x,y,accuracy\n1,n,A1,3,7,7,0.2",
                "time,node,A1,A2,turn,distance\n1,n,3,,0.1,12"
            })
    void aRangeStaysARangeWhateverStandsBesideIt(String text) throws IOException {
        try (MeasurementLog log = log(text).withAnchors(anchors).open()) {
            assertThat(log.hasOdometry()).isFalse();
            assertThat(log).toIterable().containsExactly(Range.of(1, "n", "A1", 3));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time,node,peer,difference           | n,A2,1        | has no reference column
            time,node,peer,reference,difference | n,B2,B1,1     | both ends of a difference must be anchors
            time,node,peer,reference,difference | n,A2,A2,1     | must be three devices
            time,node,peer,reference,difference | n,A2,A1,-4200 | --unit mm
            time,node,peer,reference,difference | n,A2,A1,1e-8  | --sound-speed 299792458
            time,node,peer,reference,tdoa (us)  | n,A2,A1,1     | --sound-speed
            """)
    void refusesDifferencesThatWouldMislead(String header, String row, String cure) {
        String rows = IntStream.range(0, 30)
                .mapToObj(i -> "\n" + i / 10.0 + "," + row)
                .collect(Collectors.joining());
        assertThatIllegalArgumentException()
                .isThrownBy(() -> all(log(header + rows).withAnchors(anchors)))
                .withMessageContaining(cure);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,node,distance,turn\n1.5,n,-0.25,1.5707963267948966",
                "robot;t_ms;ds (mm);dtheta (deg)\nn;1500;-250;90",
                "time\tnode\tdistance_cm\tturn_deg\n1.5\tn\t-25\t90\u00b0"
            })
    void mergesOdometryByTime(String text) throws IOException {
        assertThat(withOdometry(text))
                .containsExactly(
                        Range.of(1, "n", "A1", 3),
                        Odometry.of(1.5, "n", -0.25, Math.PI / 2),
                        Range.of(2, "n", "A2", 6));
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time,node,x,y,theta\\n1,n,0,0,0                 | not a pose or a speed
            time,node,turn\\n1,n,0                          | --odometry-columns distance=HEADING
            time,distance,turn\\n1,0,0                      | --node
            node,distance,turn\\nn,0,0                      | --odometry-columns time=HEADING
            time,node,distance,turn (rad/s)\\n1,n,0,0       | in rad or deg
            time,node,distance,turn\\n1800000000,n,0,0      | both need the same clock
            """)
    void refusesWhatIsNoOdometryOfThisLog(String text, String cure) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> withOdometry(text))
                .withMessageContaining(cure);
    }

    @ParameterizedTest
    @CsvSource({
        "0, n, 0.1, 0, running total",
        "0, n, 0, 12, --turn-unit deg",
        "50, n, 0, 0, the same clock",
        "0, N, 0, 0, spell the nodes alike"
    })
    void warnsOfDoubtfulOdometry(double start, String node, double growth, double turn, String cure)
            throws IOException {
        withOdometry(IntStream.range(0, 30)
                .mapToObj(i -> (start + i / 10.0) + "," + node + "," + i * growth + "," + turn)
                .collect(Collectors.joining("\n", "time,node,distance,turn\n", "")));
        assertThat(warnings).singleElement().asString().contains(cure);
    }

    @Test
    void anAnchorWithRowsOfSeveralTimesMovesAndOneWithOneRowStands() throws IOException {
        List<Measurement> read =
                withAnchors("time,anchor,x,y,accuracy\n0.5,A1,0,0,0.05\n,A2,8,0,\n1,A1,,,\n1.2,A1,x,0,1\n1.5,A1,1,0,");

        assertThat(read)
                .containsExactly(
                        AnchorFix.of(0.5, Anchor.of("A1", 0, 0), 0.05),
                        Range.of(1, "n", "A1", 3),
                        AnchorFix.of(1.5, Anchor.of("A1", 1, 0), 0),
                        Range.of(2, "n", "A2", 6));
        assertThat(anchors).containsExactly(Anchor.of("A2", 8, 0));
        assertThat(moving).containsExactly(Anchor.of("A1", 0, 0));
        assertThat(warnings).containsExactly("anchors.csv:5: skipped: x \"x\" is not a number");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1800000000", "01/02/2024", "last spring"})
    void ignoresTheTimeAndTheAccuracyOfAnchorsThatStand(String time) throws IOException {
        assertThat(withAnchors("anchor,x,y,accuracy,time\nA1,0,0,good," + time + "\nA2,8,0,0.1," + time))
                .hasSize(2);
        assertThat(anchors).containsExactly(Anchor.of("A1", 0, 0), Anchor.of("A2", 8, 0));
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time,anchor,x,y\\n1,A1,0,0\\n1,A1,1,0                    | listed twice
            time,anchor,x,y\\n1,A1,0,0\\n2,A1,1,0\\n1,A2,x,0         | is not a number
            time,anchor,x,y\\n1800000000,A1,0,0\\n1800000001,A1,1,0  | both need the same clock
            """)
    void refusesAnchorsThatWouldMislead(String text, String cause) {
        assertThatIllegalArgumentException().isThrownBy(() -> withAnchors(text)).withMessageContaining(cause);
    }

    @Test
    void readsFixesOnTheEarthInTheFrameOfTheFirst() throws IOException {
        List<Measurement> read = withAnchors("time,anchor,lat,lon\n0,A1,0,10\n0,A2,0,10.00007\n3,A1,0.001,10");

        assertThat(read.get(3)).isInstanceOfSatisfying(AnchorFix.class, fix -> {
            assertThat(fix.anchor().point().distanceTo(Point.of(0, 110.574))).isLessThan(0.001);
            assertThat(fix.anchor().frame()).isEqualTo(new LocalFrame(new Geodetic(0, 10, 0)));
        });
    }

    static Stream<Arguments> messages() {
        Measurement difference = TimeDifference.of(9, "n", "A2", "A1", -1.5);
        Measurement step = Odometry.of(9, "n", 0.5, -0.1);
        Measurement fix = AnchorFix.of(9, Anchor.of("V", 4, 5), 0.1);
        return Stream.of(
                Arguments.of("", "{'node':'n','peer':'A2','reference':'A1','difference':-1.5}", List.of(difference)),
                Arguments.of("", "node,peer,reference,difference\nn,A2,A1,-1.5", List.of(difference)),
                Arguments.of("", "{'node':'n','distance':0.5,'turn':-0.1}", List.of(step)),
                Arguments.of("", "node,distance,turn\nn,0.5,-0.1", List.of(step)),
                Arguments.of("", "{'anchor':'V','x':4,'y':5,'accuracy':0.1}", List.of(fix)),
                Arguments.of("", "time,anchor,x,y,accuracy\n9,V,4,5,0.1", List.of(fix)),
                Arguments.of(
                        "",
                        "[{'node':'n','distance':0.5,'turn':-0.1},{'anchor':'V','x':4,'y':5,'accuracy':0.1},{'node':'n','peer':'A2','reference':'A1','difference':-1.5}]",
                        List.of(step, fix, difference)),
                Arguments.of(
                        "(?<node>n)|(?<peer>A\\d)-(?<reference>A\\d)=(?<difference>\\S+)|odo (?<distance>\\S+) (?<turn>\\S+)",
                        "n A2-A1=-1.5 odo 0.5 -0.1",
                        List.of(difference, step)),
                Arguments.of(
                        "GPS (?<anchor>\\w) (?<x>\\d) (?<y>\\d) (?<accuracy>\\S+)", "GPS V 4 5 0.1", List.of(fix)));
    }

    @ParameterizedTest
    @MethodSource("messages")
    void readsEveryKindFromMessages(String pattern, String text, List<Measurement> expected) {
        RangeDecoder decoder = new RangeDecoder(
                "test", pattern.isEmpty() ? listening() : listening().withPattern(pattern));
        decoder.setAnchors(anchors);
        RangeDecoder.Decoded decoded = decoder.decode("sender", "", text.replace('\'', '"'), 9_000_000);

        assertThat(decoded.refusals()).isEmpty();
        assertThat(decoded.ranges()).isEmpty();
        assertThat(decoded.others()).isEqualTo(expected);
        assertThat(warnings).isEmpty();
    }

    @Test
    void writesTheHeadingLastAndReadsItBack() throws IOException {
        Fix fix = new Fix(Point.of(1, 2), Point.of(0, 0), new Covariance(1, 0, 1, 0, 0, 0), 1, null, 0, -1.25);
        for (PositionFormat format : List.of(PositionFormat.CSV, PositionFormat.JSONL)) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            try (PositionWriter writer = PositionWriter.open(out, format, false, false, true)) {
                writer.write(new Position("default", 0, "n", Status.GOOD, "", fix, 3, List.of(), null));
            }
            List<TrackFile.Entry> entries = new ArrayList<>();
            TrackFile.read(Files.write(folder.resolve("positions"), out.toByteArray()), options, entries::add);
            assertThat(entries.get(0).heading()).hasValue(-1.25);
        }
    }
}
