package io.rangeflow.survey.internal.ranges;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class ReadingsTest {
    @Test
    void aLongLogIsThinnedToTheSameStretchesOfEveryLinkFromAllOfIt() {
        Readings readings = new Readings(5000);
        readings.add("T", "rare", 30, 1);
        for (int second = 0; second < 50_000; second++) {
            readings.add("T", "A", second, 5);
            readings.add("T", "B", second, 6);
        }

        List<Series> links = readings.all().toList();
        double[] times = links.get(1).times().toArray();
        assertThat(links.get(0).size()).isOne();
        assertThat(times.length).isBetween(1000, 2500);
        assertThat(links.get(2).times().toArray()).containsExactly(times);
        assertThat(Arrays.stream(times).filter(time -> time > 25_000).count())
                .isCloseTo(times.length / 2, withinPercentage(10));
    }

    @Test
    void aRangeIsInterpolatedBetweenReadingsButNotAcrossAGap() {
        Series series = new Series("T", "A");
        DoubleStream.of(3, 1, 2, 0, 20, 21).forEach(time -> series.add(time, 10 + 2 * time));
        series.sort();

        assertThat(series.at(1.25)).isEqualTo(12.5);
        assertThat(series.at(3)).isEqualTo(16);
        assertThat(series.at(10)).isNaN();
    }
}
