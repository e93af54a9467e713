package io.rangeflow.tracking;

import io.rangeflow.model.Range;
import java.util.Locale;

/**
 * A range that was not used.
 *
 * @param detail what is wrong with this range, for people
 */
public record Rejection(Range range, Reason reason, String detail) {
    /** Why a range was not used. */
    public enum Reason {
        /** An id or a number in it cannot be right. */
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
