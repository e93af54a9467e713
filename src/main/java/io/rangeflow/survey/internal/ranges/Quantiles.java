package io.rangeflow.survey.internal.ranges;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Order statistics of a few numbers. */
public final class Quantiles {
    /** A Gaussian's standard deviation over its median absolute value. */
    public static final double SIGMAS_PER_MEDIAN = 1.4826;

    private Quantiles() {}

    /** NaN if there are no values. */
    public static double median(DoubleStream values) {
        return ofSorted(values.sorted().toArray(), 0.5);
    }

    /** Interpolates between neighbours. NaN if there are no values. */
    public static double ofSorted(double[] sorted, double share) {
        if (sorted.length == 0) {
            return Double.NaN;
        }
        double place = share * (sorted.length - 1);
        int below = (int) place;
        return sorted[below] + (place - below) * (sorted[(int) Math.ceil(place)] - sorted[below]);
    }

    /** The least value at or under which half of the weight lies. NaN if there are no values. */
    public static double weightedMedian(double[] values, double[] weights) {
        double left = Arrays.stream(weights).sum() / 2;
        List<Integer> order = IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> values[k]))
                .toList();
        for (int k : order) {
            left -= weights[k];
            if (left <= 0) {
                return values[k];
            }
        }
        return Double.NaN;
    }
}
