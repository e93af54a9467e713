package io.rangeflow.model;

import java.util.Locale;

/**
 * A device whose ranges are being left out.
 *
 * @param anchor whether the device is an anchor, not a node
 */
public record Fault(String device, boolean anchor, Kind kind) {
    /** What its ranges look like. */
    public enum Kind {
        /** They scatter widely from one to the next. */
        NOISY,
        /** They are steady, and too short. */
        SHORT,
        /** They are steady, and too long. */
        LONG,
        /** They are steady, and fit another place: the device has moved, or carries another's id. */
        MOVED,
        /** An anchor's time differences are all off by one amount, or by one that drifts. */
        CLOCK,
        /** A node's odometry disagrees with its ranges. Only the odometry is left out. */
        SLIP;

        /** The name in files and on the web: {@code noisy}, {@code short} and so on. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
