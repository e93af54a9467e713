package io.rangeflow.smoothing.internal;

import java.util.Arrays;

final class Median {
    /** More values than this are sampled evenly. */
    private static final int MOST = 2000;

    private Median() {}

    /** There must be a value. */
    static double of(double[] values) {
        double[] sample = new double[Math.min(values.length, MOST)];
        Arrays.setAll(sample, k -> values[(int) ((long) k * values.length / sample.length)]);
        Arrays.sort(sample);
        return sample[sample.length / 2];
    }
}
