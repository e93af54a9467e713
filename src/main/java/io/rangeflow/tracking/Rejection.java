package io.rangeflow.tracking;

import io.rangeflow.model.Measurement;
import io.rangeflow.model.Range;
import java.util.Locale;

/**
 * A measurement that was not used.
 *
 * @param detail what is wrong with it, for people
 */
public record Rejection(Measurement measurement, Reason reason, String detail) {
    public Rejection(Range range, Reason reason, String detail) {
        this((Measurement) range, reason, detail);
    }

    /**
     * The {@link #measurement}, for a program that gives nothing but ranges.
     *
     * @throws IllegalStateException if it is of another kind
     */
    public Range range() {
        if (measurement instanceof Range range) {
            return range;
        }
        throw new IllegalStateException("this is no range, so ask for measurement(): " + measurement);
    }

    /** Why a measurement was not used. */
    public enum Reason {
        /** An id or a number in it cannot be right, or it is a time difference whose ends are not both anchors. */
        INVALID,
        /** Its window had closed. */
        LATE,
        /** Its time is far ahead of the rest of its fleet. */
        FUTURE,
        /** It would take a window, a fleet or the number of fleets past a limit. */
        LIMIT;

        /** The name in files, topics and metrics: {@code invalid}, {@code late} and so on. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
