package io.rangeflow.streams.internal.runtime;

import io.rangeflow.streams.Topics;
import io.rangeflow.streams.TrackingSerdes;
import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.tracking.internal.windows.Timing;
import java.time.Duration;
import java.util.List;

/** Everything that shapes the topology. {@code TrackingTopology} describes each part. */
public record Settings(
        TrackingOptions options,
        TrackingSerdes serdes,
        Topics topics,
        int shards,
        Duration grace,
        Duration quiet,
        boolean readsMeasurements) {
    /** Every shard may gossip with every other, so traffic grows with the square of this. */
    private static final int MOST_SHARDS = 1024;

    private static final Duration LONGEST_WAIT = Duration.ofDays(1);

    public Settings {
        check(shards, grace, quiet);
    }

    /** For ranges and anchors alone. */
    public Settings(
            TrackingOptions options, TrackingSerdes serdes, Topics topics, int shards, Duration grace, Duration quiet) {
        this(options, serdes, topics, shards, grace, quiet, false);
    }

    /** Throws {@link IllegalArgumentException} if a value is out of range. */
    public static void check(int shards, Duration grace, Duration quiet) {
        checkWait("grace", grace);
        checkWait("quiet", quiet);
        if (shards < 1 || shards > MOST_SHARDS) {
            throw new IllegalArgumentException(
                    "the number of shards must be between 1 and " + MOST_SHARDS + ", not " + shards);
        }
    }

    /** The input topics but that of the anchors. */
    public List<String> measuredTopics() {
        return readsMeasurements ? List.of(topics.ranges(), topics.measurements()) : List.of(topics.ranges());
    }

    public Timing timing() {
        return Timing.of(options.window(), grace, quiet);
    }

    private static void checkWait(String name, Duration wait) {
        if (wait.isNegative() || wait.compareTo(LONGEST_WAIT) > 0) {
            throw new IllegalArgumentException("the " + name + " time must be between 0 and a day");
        }
    }
}
