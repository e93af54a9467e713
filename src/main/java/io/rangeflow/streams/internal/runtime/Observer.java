package io.rangeflow.streams.internal.runtime;

import io.rangeflow.avro.RejectRecord;
import io.rangeflow.events.Event;
import io.rangeflow.model.Measurement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hears what the topology does, from many threads. Work that is redone after a failure is reported again. */
public interface Observer {
    Observer NONE = new Observer() {};

    default void rangesRead(int count) {}

    /** A valid measurement was read. It reached its topic at {@code arrival}, in microseconds on the wall clock. */
    default void received(Measurement measurement, String source, long arrival) {}

    /** A record was rejected as it was read. {@link #rejected} hears of it too. */
    default void refused(RejectRecord reject, String source) {}

    default void rejected(RejectRecord reject) {}

    /**
     * One window of one shard was tracked.
     *
     * @param ranges with the duplicates
     * @param updates of asyncHuber
     */
    default void tracked(int ranges, int duplicates, long updates, long nanos) {}

    default void raised(Event event) {}

    /** The shards that one partition tracks and has had ranges for. */
    default void nodes(int partition, List<Headcount> shards) {}

    /** How many records of one ranges partition are unread; 0 when the partition has left this instance. */
    default void lag(int partition, long records) {}

    /** As of this offset of its internal topic, the partition has seen the end of the input and has no open window. */
    default void settled(int partition, long offset) {}

    /** What was said of the partition's nodes and windows no longer holds: it has moved, or starts again. */
    default void released(int partition) {}

    /** Why the topology is waiting for the registry, or null when it no longer is. */
    default void registryProblem(@Nullable String problem) {}

    /** Why the broker does not answer, or null when it does again. */
    default void brokerProblem(@Nullable String problem) {}
}
