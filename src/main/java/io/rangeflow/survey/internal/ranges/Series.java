package io.rangeflow.survey.internal.ranges;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The readings of one link, in seconds and metres. Add them in any order, and {@link #sort} before asking. */
final class Series {
    /** Seconds to either side of an instant whose readings are pooled. A walker's path is straight for this long. */
    static final double POOLED = 0.2;

    /** Seconds: a reading this near an instant stands for it, and two this far apart can be interpolated. */
    private static final double SIMULTANEOUS = 0.05;

    private static final double LONGEST_GAP = 5;

    /** A gap may hold one lost reading: it is at most this many of the link's usual periods. */
    private static final double GAP_PERIODS = 2.5;

    /** Fewer readings than this cannot show that a link changes. */
    private static final int FEWEST_TO_VARY = 5;

    /** A link varies when the middle 80% of its readings span this many metres, and this many times their noise. */
    private static final double LEAST_SPAN = 0.5;

    private static final double SPAN_SIGMAS = 5;

    final String one;
    final String other;
    private double[] times = new double[4];
    private float[] ranges = new float[4];
    private int size;
    private double period;
    private double noise;
    private double span;

    Series(String one, String other) {
        this.one = one;
        this.other = other;
    }

    String peerOf(String device) {
        return device.equals(one) ? other : one;
    }

    int size() {
        return size;
    }

    void add(double time, double range) {
        if (size == times.length) {
            times = Arrays.copyOf(times, size + size / 2 + 1);
            ranges = Arrays.copyOf(ranges, times.length);
        }
        times[size] = time;
        ranges[size++] = (float) range;
    }

    void retain(DoublePredicate wantedTime) {
        int kept = 0;
        for (int k = 0; k < size; k++) {
            if (wantedTime.test(times[k])) {
                times[kept] = times[k];
                ranges[kept++] = ranges[k];
            }
        }
        size = kept;
        times = Arrays.copyOf(times, size);
        ranges = Arrays.copyOf(ranges, size);
    }

    void sort() {
        if (IntStream.range(1, size).anyMatch(k -> times[k] < times[k - 1])) {
            List<Integer> order = IntStream.range(0, size)
                    .boxed()
                    .sorted(Comparator.comparingDouble(k -> times[k]))
                    .toList();
            float[] before = ranges.clone();
            times = order.stream().mapToDouble(k -> times[k]).toArray();
            for (int k = 0; k < size; k++) {
                ranges[k] = before[order.get(k)];
            }
        }
        period = Quantiles.median(IntStream.range(1, size)
                .mapToDouble(k -> times[k] - times[k - 1])
                .filter(gap -> gap > 0));
        // A second difference cancels steady motion, and has six times a reading's variance.
        noise = Quantiles.median(IntStream.range(2, size)
                        .mapToDouble(k -> Math.abs(ranges[k] - 2 * ranges[k - 1] + ranges[k - 2])))
                * Quantiles.SIGMAS_PER_MEDIAN
                / Math.sqrt(6);
        double[] sorted = between(0, size).sorted().toArray();
        span = size < FEWEST_TO_VARY ? Double.NaN : Quantiles.ofSorted(sorted, 0.9) - Quantiles.ofSorted(sorted, 0.1);
    }

    /** The standard deviation of one reading about its neighbours; NaN with fewer than three. */
    double noise() {
        return noise;
    }

    /** Whether an end of the link moves. */
    boolean varies() {
        return span > Math.max(LEAST_SPAN, SPAN_SIGMAS * noise);
    }

    /** The metres that the middle 80% of the readings span; NaN if they are few. */
    double span() {
        return span;
    }

    double quantile(double share) {
        return Quantiles.ofSorted(between(0, size).sorted().toArray(), share);
    }

    DoubleStream times() {
        return Arrays.stream(times, 0, size);
    }

    /** The range at an instant, from the readings before and after it; NaN if there are none near enough. */
    double at(double time) {
        int split = firstAfter(time);
        double since = split > 0 ? time - times[split - 1] : Double.POSITIVE_INFINITY;
        double until = split < size ? times[split] - time : Double.POSITIVE_INFINITY;
        if (since + until <= Math.min(Math.max(GAP_PERIODS * period, 2 * POOLED), LONGEST_GAP)) {
            // While a range only rises or falls, its median was read at the median time.
            int from = Math.min(firstAfter(time - POOLED), split - 1);
            int to = Math.max(firstAfter(time + POOLED), split + 1);
            double early = times[(from + split - 1) / 2] / 2 + times[(from + split) / 2] / 2;
            double late = times[(split + to - 1) / 2] / 2 + times[(split + to) / 2] / 2;
            double before = Quantiles.median(between(from, split));
            return before + (Quantiles.median(between(split, to)) - before) * (time - early) / (late - early);
        }
        return Math.min(since, until) > SIMULTANEOUS
                ? Double.NaN
                : Quantiles.median(
                        between(firstAfter(Math.nextDown(time - SIMULTANEOUS)), firstAfter(time + SIMULTANEOUS)));
    }

    private int firstAfter(double time) {
        int low = 0;
        int high = size;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (times[middle] <= time) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private DoubleStream between(int from, int to) {
        return IntStream.range(from, to).mapToDouble(k -> ranges[k]);
    }
}
