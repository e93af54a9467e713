package io.rangeflow.survey.internal.fit;

/** Where each value lies in the variables of a fit. A height comes last, since it may be given while the rest is free. */
public final class Slots {
    /** Of an anchor. X and Y are those of a station too. */
    public static final int X = 0;

    public static final int Y = 1;
    public static final int OFFSET = 2;
    public static final int Z = 3;
    public static final int OF_AN_ANCHOR = 4;

    static final int STATION_Z = 2;

    /** Of a tag: its own offset, and the height at which it is carried. */
    static final int TAG_OFFSET = 0;

    static final int TAG_HEIGHT = 1;

    /**
     * Of the site: the offset and the stretch of every range, and the square of how far above the tags the anchors of a
     * plane hang.
     */
    static final int COMMON_OFFSET = 0;

    static final int STRETCH = 1;
    static final int SQUARED_RISE = 2;

    private Slots() {}
}
