package io.rangeflow.service.internal;

import io.rangeflow.events.EventRules;
import io.rangeflow.streams.internal.runtime.Settings;
import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.tracking.internal.windows.Timing;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What a service is to do, apart from where.
 *
 * @param partitions of the ranges topic, if it has to be created
 * @param quiet zero if the input is complete
 * @param events null if they are off
 */
public record Plan(
        TrackingOptions options,
        int partitions,
        int shards,
        Duration grace,
        Duration quiet,
        @Nullable EventRules events) {
    /** A broker on one machine does not start with many more. */
    private static final int MOST_PARTITIONS = 1000;

    public Plan {
        Settings.check(shards, grace, quiet);
        if (partitions < 1 || partitions > MOST_PARTITIONS) {
            throw new IllegalArgumentException(
                    "the number of partitions must be between 1 and " + MOST_PARTITIONS + ", not " + partitions);
        }
    }

    public Plan(TrackingOptions options, int partitions, int shards, Duration grace, Duration quiet) {
        this(options, partitions, shards, grace, quiet, null);
    }

    public Plan withEvents(@Nullable EventRules rules) {
        return new Plan(options, partitions, shards, grace, quiet, rules);
    }

    /** For input that keeps coming, with the usual waits. */
    public static Plan live(TrackingOptions options, int partitions, int shards) {
        return new Plan(options, partitions, shards, Timing.DEFAULT_GRACE, Timing.DEFAULT_QUIET);
    }

    /** For input that is all in its topic already. */
    public static Plan complete(TrackingOptions options, int partitions, int shards) {
        return new Plan(options, partitions, shards, Timing.DEFAULT_GRACE, Duration.ZERO);
    }
}
