package io.rangeflow.evaluation.experiments;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** One number from each trial, in the trials' order, so that two samples can be compared pair by pair. */
final class Sample {
    private final double[] values;

    private Sample(double[] values) {
        this.values = values;
    }

    static <T> Sample of(List<T> trials, ToDoubleFunction<T> measure) {
        return new Sample(trials.parallelStream().mapToDouble(measure).toArray());
    }

    double mean() {
        return Arrays.stream(values).average().orElseThrow();
    }

    double standardError() {
        double mean = mean();
        double squares = Arrays.stream(values)
                .map(value -> (value - mean) * (value - mean))
                .sum();
        return Math.sqrt(squares / (values.length - 1) / values.length);
    }

    Sample minus(Sample other) {
        return new Sample(IntStream.range(0, values.length)
                .mapToDouble(at -> values[at] - other.values[at])
                .toArray());
    }

    double[] sorted() {
        return Arrays.stream(values).sorted().toArray();
    }
}
