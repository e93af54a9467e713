package io.rangeflow.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Range;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The layouts that devices write, each with the flags that docs/files.md gives for it. */
class LayoutsTest extends Reading {
    private static final List<Anchor> NUMBERED = List.of(Anchor.of("0", 0, 0), Anchor.of("1", 8, 0));

    @Test
    void decaRangeNeedsNoFlagAndKeepsTagZeroApartFromAnchorZero() throws IOException {
        String log = """
                T:101500000:DecaRangeRTLS:LogFile:\u0001?\u0000?:Conf:Tag0:1:Chan2\r
                T:101500250:RR:0:0:4100:4100:255:17\r
                T:101500250:LE:0:17:255:[1.0,2.0,0.0]\r
                T:101500250:RR:0:1:5200:5200:255:17\r
                T:101500450:RR:0:0:41""";

        anchors = NUMBERED;
        assertThat(read(log)).containsExactly(Range.of(36_900.25, "T0", "0", 4.1), Range.of(36_900.25, "T0", "1", 5.2));
        assertThat(skipped).isOne();
        anchors = List.of(Anchor.of("A0", 0, 0), Anchor.of("A1", 8, 0));
        assertThat(read(log)).extracting(Range::peer).containsExactly("A0", "A1");
    }

    @Test
    void aListenersPositionsAreRefusedAsHoldingNoRanges() {
        assertThatIllegalArgumentException()
                .isThrownBy(
                        () -> read(
                                "dwm> lec\nPOS,0,B00C,2.10,3.40,0.20,61,x01\nPOS,1,F00D,nan,nan,nan,0,x02\nPOS,0,B00C,2.11,3.40,0.21,60,x01"))
                .withMessageContaining("holds no ranges");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "CD37[0.00,0.00,2.10]=2.80 1E02[5.00,-1.50,2.10]=3.25 le_us=2990 est[1.90,1.96,0.15,91]",
                "DIST,2,AN0,CD37,0.00,0.00,2.10,2.80,AN1,1E02,5.00,-1.50,2.10,3.25,POS,1.90,1.96,0.15,91"
            })
    void theShellOfADwm1001CarriesItsAnchors(String line) throws IOException {
        anchors = List.of();

        assertThat(read("DWM1001 TWR Real Time Location System\ndwm> les\ndwm> " + line + "\n" + line + "\n"))
                .containsExactly(
                        Range.of(0, "tag", "CD37", 2.8),
                        Range.of(0, "tag", "1E02", 3.25),
                        Range.of(0.1, "tag", "CD37", 2.8),
                        Range.of(0.1, "tag", "1E02", 3.25));
        assertThat(anchors).containsExactly(Anchor.of("CD37", 0, 0, 2.1), Anchor.of("1E02", 5, -1.5, 2.1));
        assertThat(warnings).singleElement().asString().contains("--rate");
        assertThat(read("[1970-01-01 00:00:07.500] " + line))
                .extracting(Range::time)
                .containsOnly(7_500_000L);
        assertThat(read("7.5," + line)).extracting(Range::time).containsOnly(7_500_000L);
    }

    @Test
    void anAnchorThatAShellNamesLateIsKnownFromTheStartAndAGarbledLineIsSkipped() throws IOException {
        options = options.withRate(2).withReorder(0).withNode("cart");
        String log = "CD37[0.00,0.00,2.10]=2.80\n".repeat(1000)
                + "DIST,2,AN0,CD37,0.00,0.00,2.10,2.8\nBEEF[9.00,0.00,2.10]=7.00";

        try (RangeLog opened = RangeLog.open(List.of(file("les.txt", log)), List.of(), listening())) {
            assertThat(opened.anchors()).extracting(Anchor::id).containsExactly("CD37", "BEEF");
            assertThat(opened).toIterable().hasSize(1001).last().isEqualTo(Range.of(500.5, "cart", "BEEF", 7));
            assertThat(opened.skippedRows()).isOne();
        }
    }

    @Test
    void aLinkTrackFrameHasAColumnForEachNumberedAnchor() throws IOException {
        anchors = NUMBERED;
        options = options.withNode("tag");

        assertThat(read("""
                %time,field.role,field.id,field.local_time,field.pos_3d0,field.pos_3d1,field.dis_arr0,field.dis_arr1,field.dis_arr2
                1700000000250000000,2,0,900,1.5,2.5,4.5,5.5,0"""))
                .containsExactly(
                        Range.of(1_700_000_000.25, "tag", "0", 4.5), Range.of(1_700_000_000.25, "tag", "1", 5.5));
    }

    @Test
    void aPozyxSketchHasNoHeaderHexIdsAndErrorRows() throws IOException {
        anchors = List.of(Anchor.of("6E10", 0, 0), Anchor.of("6E11", 8, 0));
        options = options.withColumns("_,peer,time,_,_,range")
                .withTimeFormat("ms")
                .withUnit("mm")
                .withNode("car");

        assertThat(read("0,6E10,40,900040,-80,4001,0\n0,6E11,75,0,0,ERR,1\n0,6E11,110,900110,-84,5120,0\n0,6E10,14"))
                .containsExactly(Range.of(0.04, "car", "6E10", 4.001), Range.of(0.11, "car", "6E11", 5.12));
        assertThat(skipped).isEqualTo(2);
    }

    @Test
    void rostopicFilesOneAnAnchorCarryTheAnchorsPlaces() throws IOException {
        anchors = List.of();
        options = options.withNode("tag");
        String header = "%time,field.stamp,field.id,field.x,field.y,field.z,field.distanceFromTag,field.rssi\n";

        assertThat(read(
                        file("a.csv", header + "1700000000500000000,1700000000499000000,3,1.5,-0.5,2,6.25,-79"),
                        file(
                                "b.csv",
                                header + "1700000000250000000,1700000000249000000,12,0.5,0.5,1,6.128732666666667,-80")))
                .containsExactly(
                        Range.of(1_700_000_000.25, "tag", "12", 6.128732666666667),
                        Range.of(1_700_000_000.5, "tag", "3", 6.25));
        assertThat(anchors).containsExactly(Anchor.of("3", 1.5, -0.5, 2), Anchor.of("12", 0.5, 0.5, 1));
    }

    @Test
    void aTagsOwnEstimateBesideEachRangeIsNotTakenForAnAnchor() throws IOException {
        anchors = List.of();
        read("time,node,peer,range,x,y\n0,n,A1,4,1,1\n0,n,A2,4,1,1\n1,n,A1,4,2,1\n1,n,A2,4,2,1");

        assertThat(anchors).isEmpty();
    }

    @Test
    void aTrek1000TableHasPackedTimesAndMillimetres() throws IOException {
        options = options.withColumns("time,node,@A1..A3")
                .withTimeFormat("hhmmssmmm")
                .withUnit("mm");

        assertThat(read("101559900\t0\t5000\t5001\t5002\n101600000\t0\t5003\t5004\t5005"))
                .hasSize(6)
                .startsWith(Range.of(36_959.9, "0", "A1", 5))
                .endsWith(Range.of(36_960, "0", "A3", 5.005));
    }

    @Test
    void aWideTableMayHoldSeveralTagsAndEndInEmptyCells() throws IOException {
        options = options.withColumns("time,tag0..1@A1..2");

        assertThat(read("1970-01-01 0:00:01.500,4,4.1,5,5.1\n1970-01-01 0:00:02.000,4.2,,,"))
                .containsExactly(
                        Range.of(1.5, "tag0", "A1", 4),
                        Range.of(1.5, "tag1", "A1", 4.1),
                        Range.of(1.5, "tag0", "A2", 5),
                        Range.of(1.5, "tag1", "A2", 5.1),
                        Range.of(2, "tag0", "A1", 4.2));
    }

    @Test
    void aWearablesColumnsAreFoundByTheirAnchorsOrNamedByHeading() throws IOException {
        String log = "timestamp,wearabletimestamp,b1d,b2d,xa,ya,za\n20:00:00.500,1200,4.500000,5.500000,9.8,0.0,0.1";
        options = options.withNode("player")
                .withColumns("time=wearabletimestamp,@A1..2=b1d..b2d")
                .withTimeFormat("ms");
        assertThat(read(log)).containsExactly(Range.of(1.2, "player", "A1", 4.5), Range.of(1.2, "player", "A2", 5.5));

        anchors = List.of(Anchor.of("b1", 0, 0), Anchor.of("b2", 8, 0));
        options = ReadOptions.defaults().withNode("player");
        assertThat(read(log))
                .containsExactly(Range.of(72_000.5, "player", "b1", 4.5), Range.of(72_000.5, "player", "b2", 5.5));
    }
}
