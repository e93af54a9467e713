package io.rangeflow.solver.internal;

/** Why a position is ambiguous, in the same words wherever it comes from. */
public final class Reasons {
    public static final String OTHER_PLACE = "the ranges also fit another place";
    public static final String OTHER_HEIGHT = "the ranges also fit another height";
    public static final String FEW_PEERS = "too few peers";
    public static final String NO_PLACE = "the ranges fit no place";
    public static final String BETTER_PLACE = "the ranges fit another place better";

    /** What may follow {@link #NO_PLACE}, before the ids. */
    public static final String SUSPECT = "; suspect ";

    public static final String SWAPPED = "; they would with the ids swapped of ";

    /** What may follow {@link #NO_PLACE} alone. */
    public static final String REVERSED = "; the differences fit better with the other sign";

    public static final String NANOSECONDS = "; the differences fit better as nanoseconds or feet";

    /** Metres. Two heights that fit are one blurred height, and no ambiguity, unless they lie further apart. */
    public static final double DISTINCT_HEIGHTS = 2;

    private Reasons() {}
}
