package io.rangeflow.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Point;
import io.rangeflow.model.Range;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What would parse well and mean something else is refused, or at least warned of, with its cure. */
class AmbiguityTest extends Reading {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                                              | the file is empty            | log.csv
            time,node,peer,range                            | holds no ranges              | log.csv
            time,node,x,y/0,n,1,2                           | holds no ranges              | only positions
            0,n,A1,4/1,n,A1,4                               | has no header                | --columns time,node,peer,range
            time,node,peer,Abstand/0,n,A1,4                 | no range column              | --columns range=HEADING
            time,peer,range/0,A1,4                          | no node column               | --node
            time,node,range/0,n,4                           | no peer column               | --columns peer=HEADING
            node,peer,range/n,A1,4                          | no time column               | --rate
            time,node,peer,range,Range/0,n,A1,4,5           | could each be the range      | --columns range=HEADING
            time,node,peer,range (ticks)/0,n,A1,4           | is in "ticks"                | --unit
            time,node,peer,range/0,5,n,A1,4,25              | log.csv:2: it has 6 cells    | decimal commas
            time,node,peer,range/1,n,A1,"4,250"             | decimals or thousands        | --decimal
            time,node,peer,range/0,n,B1,4/0,n,B2,4          | no peer matches any anchor   | the peers are B1, B2, and the anchors are A1, A2, A3
            time,node,peer,range,fleet/0,n,A1,4,hall        | the ranges are in fleet      | --fleet
            time,node,peer,range/0,A2,A1,8                  | from another anchor          | --node
            time,node,peer,range/0,n,A1,4/range,node,peer,time/4,n,A1,1 | log.csv:3: a different header | split the file
            """)
    void refusesWithTheCauseAndTheCure(String lines, String cause, String cure) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(lines.replace('/', '\n')))
                .withMessageContainingAll(cause, cure);
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time,node,peer,range/0,n,A1,4/0,n,a2,4          | if it is anchor "A2"
            time,node,peer,range/0,cart,A1,4/0,CART,A2,4    | taken for two nodes
            time,node,peer,range/0,n,A1,4/0,m,A2,4/0,m,Door,4 | no range names the anchors A3, while Door
            time,node,peer,range/0,n,A1,4/0,n,A9,4          | the anchors do not list A9
            time,node,peer,range,distance/0,n,A1,4,5        | from column "range", not "distance"
            node,time,peer,range/n,0,A1,4/#7,0,A1,4         | left out as a comment
            time,node,A1,A2,A7/0,n,4,5,6                    | no anchor matches the columns A7
            time,node,A1,A2/0,n,4,0                         | the anchor was not heard
            """)
    void warnsOfAGuess(String lines, String warning) throws IOException {
        assertThat(read(lines.replace('/', '\n'))).isNotEmpty();
        assertThat(warnings).first().asString().contains(warning);
    }

    @ParameterizedTest
    @CsvSource({"1000,too large,--unit mm", "100,too large,--unit cm", "0.001,too small,--anchor-unit mm"})
    void refusesRangesInAnotherUnitThanTheAnchors(double factor, String cause, String cure) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(logFrom(Point.of(2, 1), factor)))
                .withMessageContainingAll(cause, cure);
    }

    @Test
    void theFlagCuresItAndFeetGetAWarning() throws IOException {
        options = options.withUnit("mm");
        assertThat(read(logFrom(Point.of(4, 3), 1000)))
                .extracting(Range::distance)
                .containsOnly(5.0);
        assertThat(warnings).isEmpty();

        options = ReadOptions.defaults();
        read(logFrom(Point.of(-1, -1), 1 / 0.3048));
        assertThat(warnings).singleElement().asString().contains("--unit");
    }

    @Test
    void aNodeFarOutsideTheAnchorsIsNoWrongUnit() throws IOException {
        assertThat(read(logFrom(Point.of(400, 300), 1))).hasSize(9);
        assertThat(warnings).isEmpty();
    }

    @Test
    void refusesDegreesGivenAsMetresEvenWithHeights() throws IOException {
        String log = logFrom(Point.of(2, 1), 1);
        anchors = List.of(
                Anchor.of("A1", 9.1390, 38.7360, 1),
                Anchor.of("A2", 9.1391, 38.7360, 3),
                Anchor.of("A3", 9.1390, 38.73605, 2));

        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(log))
                .withMessageContainingAll("degrees given as metres", "--anchor-columns");
    }

    @ParameterizedTest
    @CsvSource({"true,4.25", "false,4250"})
    void theDecimalMarkCanBeStated(boolean comma, double metres) throws IOException {
        options = options.withDecimalComma(comma);

        assertThat(read(HEADER + "1,n,A1,\"4,250\""))
                .extracting(Range::distance)
                .containsExactly(metres);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "time,rnage|not a role",
                "time,range,range|given twice",
                "time,range=d|but not both",
                "@A0..3=d0..2|4 roles for 3"
            })
    void refusesAColumnListThatMakesNoSense(String columns, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> options.withColumns(columns))
                .withMessageContaining(cause);
    }

    private String logFrom(Point node, double factor) {
        StringBuilder log = new StringBuilder(HEADER);
        for (int round = 0; round < 3; round++) {
            for (Anchor anchor : anchors) {
                log.append(round)
                        .append(",n,")
                        .append(anchor.id())
                        .append(',')
                        .append(factor * node.distanceTo(anchor.point()))
                        .append('\n');
            }
        }
        return log.toString();
    }
}
