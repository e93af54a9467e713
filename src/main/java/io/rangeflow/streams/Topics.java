package io.rangeflow.streams;

import java.util.HashSet;
import java.util.List;

/**
 * The names of the topics that the topology reads and writes.
 *
 * @param anchors should be compacted
 * @param gossip used only with more than one shard; needs as many partitions as the larger of the two input topics
 */
public record Topics(String ranges, String anchors, String positions, String rejects, String gossip) {
    public Topics {
        List<String> names = List.of(ranges, anchors, positions, rejects, gossip);
        if (new HashSet<>(names).size() < names.size()) {
            throw new IllegalArgumentException("each topic needs a name of its own, but they are " + names);
        }
    }

    /**
     * The topic of time differences, odometry and anchor fixes: {@code ranges-measurements}. It is named after the
     * ranges, so that it is never some other program's.
     */
    public String measurements() {
        return ranges + "-measurements";
    }

    /** {@code ranges}, {@code anchors}, {@code positions}, {@code rejects} and {@code gossip}. */
    public static Topics defaults() {
        return prefixed("");
    }

    /** The default names, each with {@code prefix} before it. */
    public static Topics prefixed(String prefix) {
        return new Topics(
                prefix + "ranges", prefix + "anchors", prefix + "positions", prefix + "rejects", prefix + "gossip");
    }
}
