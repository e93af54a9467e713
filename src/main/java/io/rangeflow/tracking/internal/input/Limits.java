package io.rangeflow.tracking.internal.input;

import io.rangeflow.model.Measurement;
import io.rangeflow.tracking.Rejection;

/** How much input is taken. Past these, a record is rejected instead of filling the memory. */
public final class Limits {
    /** Characters in the id of a fleet, a node or an anchor: room for a UUID with a long prefix. */
    public static final int ID_LENGTH = 256;

    /** Metres in a range or a sigma: more than the way to a navigation satellite. */
    public static final double DISTANCE = 1e8;

    /** Radians in one step of odometry: over a hundred full turns. */
    public static final double TURN = 1e3;

    /** Metres from the origin to an anchor along one axis: more than any map grid or Earth-centred frame needs. */
    public static final double COORDINATE = 1e9;

    /** Microseconds either side of zero: past the year 9999, and far from overflowing a sum. */
    public static final long TIME = 260_000_000_000_000_000L;

    /** Ranges in one window of one shard. They take about 60 MB while the window is tracked. */
    public static final int RANGES_PER_WINDOW = 1_000_000;

    public static final int NODES_PER_SHARD = 100_000;
    public static final int ANCHORS_PER_FLEET = 100_000;

    /** Fleets in one tracker, or in one partition of the topology. */
    public static final int FLEETS = 10_000;

    public static final String TOO_MANY_FLEETS = "there are " + FLEETS + " fleets already, which is the limit";

    public static final String TOO_MANY_ANCHORS =
            "the fleet has " + ANCHORS_PER_FLEET + " anchors already, which is the limit";

    private Limits() {}

    /** The rejection of a measurement whose window is full. */
    public static Rejection windowFull(Measurement measurement) {
        return new Rejection(
                measurement,
                Rejection.Reason.LIMIT,
                "its window holds " + RANGES_PER_WINDOW + " ranges already; use a shorter window or more shards");
    }
}
