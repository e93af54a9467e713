package io.rangeflow.model;

/** Converts between seconds and the whole microseconds that every record carries. */
public final class Times {
    public static final long MICROS_PER_SECOND = 1_000_000;

    private Times() {}

    public static long micros(double seconds) {
        return Math.round(seconds * MICROS_PER_SECOND);
    }

    public static double seconds(long micros) {
        return (double) micros / MICROS_PER_SECOND;
    }
}
