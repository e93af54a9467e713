package io.rangeflow.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.rangeflow.model.Range;
import java.io.IOException;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClocksTest extends Reading {
    /** 2022-08-15 09:42:24.750 UTC. */
    private static final long MOMENT = 1_660_556_544_750_000L;

    private static final long DAY = 86_400_000_000L;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1660556544.75",
                "1660556544750",
                "1660556544750000",
                "1660556544750000123",
                "1.66055654475e9",
                "2022-08-15T09:42:24.750Z",
                "2022-08-15 9:42:24.75",
                "2022-08-15 09:42:24,750",
                "2022/08/15 09:42:24.750",
                "2022-08-15T11:42:24.750+02:00",
                "2022-08-15T15:12:24.750+0530",
                "2022-08-15 04:42:24.750-05",
                "2022-08-15 09:42:24.750 UTC",
                "2022-08-15T11:42:24.750+02:00[Europe/Berlin]",
                "20220815T094224.750Z",
                "20220815094224750",
                "2022-08-15_09-42-24-750",
                "15/08/2022 09:42:24.750",
                "8/15/2022 9:42:24.750 AM",
                "15.08.22 09:42:24.750",
                "15 Aug 2022 09:42:24.750",
                "Mon, 15 Aug 2022 09:42:24.750 GMT",
                "August 15, 2022 09:42:24.750",
                "15-Aug-2022 09:42:24:750"
            })
    void readsTheSameMomentFromEachForm(String text) throws IOException {
        assertThat(times(text)).containsExactly(MOMENT);
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ms                     | 1500                    | 1500000
            ns                     | 1500                    | 2
            min                    | 1.5                     | 90000000
            hhmmssmmm              | 90531088                | 32731088000
            hhmmss                 | 090531.5                | 32731500000
            excel                  | 25570.5                 | 129600000000
            dmy                    | 01/02/2024 00:00:00     | 1706745600000000
            mdy                    | 01/02/2024 00:00:00     | 1704153600000000
            HH'h'mm'm'ss yyyy.DDD  | 00h00m01 1970.002       | 86401000000
            auto                   | 12:00:01 AM             | 1000000
            auto                   | 27:07.1                 | 1627100000
            auto                   | -0.25                   | -250000
            """)
    void readsWhatTheFormatNames(String format, String text, long micros) throws IOException {
        options = options.withTimeFormat(format);

        assertThat(times(text)).containsExactly(micros);
    }

    @Test
    void joinsADateColumnToItsTimeInTheGivenZone() throws IOException {
        options = options.withTimeZone(ZoneId.of("Europe/Berlin"));

        assertThat(read("Date;Time;Tag;Anchor;Range\n15.08.2022;11:42:24,75;n;A1;4"))
                .extracting(Range::time)
                .containsExactly(MOMENT);
    }

    @Test
    void aTimeOfDayRunsOnPastMidnightDespiteAStraggler() throws IOException {
        assertThat(times("23:59:59.5", "00:00:00.25", "23:59:59.75", "0:00:01"))
                .containsExactly(DAY - 500_000, DAY - 250_000, DAY + 250_000, DAY + 1_000_000);
    }

    @Test
    void aFileThatStartsAfterMidnightFollowsOneThatStartsBefore() throws IOException {
        assertThat(read(file("b.csv", HEADER + "00:00:01,n,A1,4"), file("a.csv", HEADER + "23:59:59,n,A1,4")))
                .extracting(Range::time)
                .containsExactly(DAY - 1_000_000, DAY + 1_000_000);
    }

    @Test
    void aLaterDateSettlesDayAndMonthAndNoneIsARefusal() throws IOException {
        assertThat(times("12/08/2022 23:59:59", "13/08/2022 00:00:00"))
                .containsExactly(1_660_348_799_000_000L, 1_660_348_800_000_000L);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> times("01/02/2024 10:00:00"))
                .withMessageContainingAll("log.csv:2", "day and month could be swapped", "--time-format dmy");
    }

    @ParameterizedTest
    @CsvSource({"3041276,100", "153157668,100", "1700000000,100000", "1700000000000,100000000", "9000000000,1"})
    void refusesACounterThatCouldBeInAnyUnit(long first, long step) {
        String[] ticks = LongStream.range(0, 20)
                .mapToObj(i -> Long.toString(first + i * step))
                .toArray(String[]::new);

        assertThatIllegalArgumentException().isThrownBy(() -> times(ticks)).withMessageContaining("--time-format");
    }

    @Test
    void refusesWhatASpreadsheetHasDoneToTimes() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> times("1.73209E+18"))
                .withMessageContaining("lost its last digits");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> times("45355.430903", "45355.430904"))
                .withMessageContaining("--time-format excel");
    }

    @Test
    void warnsOfAClockThatRestartsOrSkipsLikeATimeOfDay() throws IOException {
        times("153159.8", "153159.9", "153200.0", "0.1");

        assertThat(String.join("\n", warnings)).contains("--time-format hhmmss", "log.csv:5: time steps back");
    }

    private List<Long> times(String... cells) throws IOException {
        String rows = Stream.of(cells).map(cell -> cell + "\tn\tA1\t4\n").collect(Collectors.joining());
        return read("time\tnode\tpeer\trange\n" + rows).stream()
                .map(Range::time)
                .toList();
    }
}
