package io.rangeflow.model;

import java.util.Locale;

/** How far a position can be trusted. */
public enum Status {
    /** The ranges fix the node in one place. */
    GOOD,
    /** The ranges fit more than one place: a mirror image, or too few peers. */
    AMBIGUOUS,
    /** No range lately; the position is predicted from the node's motion. */
    COASTING,
    /** Silent for too long, or its ranges fit no place. There are no coordinates. */
    LOST,
    /** No chain of ranges leads to an anchor. There are no coordinates. */
    UNANCHORED,
    /** The node's ranges contradict everyone else's, so they are left out. There are no coordinates. */
    FAULTY;

    private final String label = name().toLowerCase(Locale.ROOT);

    /** The name in files and on the web: {@code good}, {@code ambiguous} and so on. */
    public String label() {
        return label;
    }
}
