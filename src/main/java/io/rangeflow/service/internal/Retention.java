package io.rangeflow.service.internal;

import io.rangeflow.streams.Topics;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.config.TopicConfig;
import org.jspecify.annotations.Nullable;

/**
 * How much the topics that only grow may keep. Whichever limit is met first applies.
 *
 * @param millis the age at which records go; {@link #NO_LIMIT}; or null to leave the topics as they are
 * @param bytes the same for the size of those topics together
 */
public record Retention(@Nullable Long millis, @Nullable Long bytes) {
    public static final Retention UNCHANGED = new Retention(null, null);

    /** As Kafka writes it. */
    public static final long NO_LIMIT = -1;

    /** The share of the size that the measurements get on top of it, since most fleets have none. */
    static final double MEASUREMENTS_SHARE = 0.4;

    /** Kafka deletes whole segments, so a limit is passed by up to one part in this many. */
    private static final int SEGMENTS = 8;

    private static final long SMALLEST_SEGMENT = 1 << 20;
    private static final long LARGEST_SEGMENT = 1 << 30;
    private static final long SHORTEST_SEGMENT_MILLIS = 10_000;

    /** The topics, with their shares of the size. They grow in about these proportions, and so reach equally far back. */
    static Map<String, Double> shares(Topics topics, @Nullable String events) {
        return events == null
                ? Map.of(topics.ranges(), 0.4, topics.positions(), 0.55, topics.rejects(), 0.05)
                : Map.of(topics.ranges(), 0.38, topics.positions(), 0.52, topics.rejects(), 0.05, events, 0.05);
    }

    /** This, with the other's limits where it has none. */
    public Retention or(Retention other) {
        return new Retention(millis == null ? other.millis : millis, bytes == null ? other.bytes : bytes);
    }

    /**
     * The settings of one topic.
     *
     * @param share of the size, for each of its partitions
     * @param withSegments whether to size its segments to suit, which managed brokers may refuse
     */
    Map<String, String> settings(double share, boolean withSegments) {
        Map<String, String> settings = new HashMap<>();
        if (millis != null) {
            settings.put(TopicConfig.RETENTION_MS_CONFIG, millis.toString());
            if (withSegments && millis != NO_LIMIT) {
                settings.put(
                        TopicConfig.SEGMENT_MS_CONFIG,
                        String.valueOf(Math.max(millis / SEGMENTS, SHORTEST_SEGMENT_MILLIS)));
            }
        }
        if (bytes != null) {
            long size = bytes == NO_LIMIT ? NO_LIMIT : Math.round((double) bytes * share);
            settings.put(TopicConfig.RETENTION_BYTES_CONFIG, String.valueOf(size));
            if (withSegments && bytes != NO_LIMIT) {
                long segment = Math.min(Math.max(size / SEGMENTS, SMALLEST_SEGMENT), LARGEST_SEGMENT);
                settings.put(TopicConfig.SEGMENT_BYTES_CONFIG, String.valueOf(segment));
            }
        }
        return settings;
    }
}
