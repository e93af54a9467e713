package io.rangeflow.streams;

import io.rangeflow.model.Position;
import io.rangeflow.streams.internal.Pipeline;
import io.rangeflow.streams.internal.runtime.Observer;
import io.rangeflow.streams.internal.runtime.Settings;
import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.tracking.internal.windows.Timing;
import java.time.Duration;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.KStream;

/**
 * Reads ranges and anchors, and writes positions and rejects. Immutable.
 *
 * <pre>{@code
 * StreamsBuilder builder = new StreamsBuilder();
 * KStream<String, Position> positions =
 *         TrackingTopology.of(TrackingOptions.defaults(), TrackingSerdes.registry(settings)).addTo(builder);
 * }</pre>
 *
 * <p>The topics must exist. With exactly-once processing, each hop waits for a commit, so set
 * {@code commit.interval.ms} to about 20.
 */
public final class TrackingTopology {
    private final Settings settings;

    private TrackingTopology(Settings settings) {
        this.settings = settings;
    }

    public static TrackingTopology of(TrackingOptions options, TrackingSerdes serdes) {
        return new TrackingTopology(
                new Settings(options, serdes, Topics.defaults(), 1, Timing.DEFAULT_GRACE, Timing.DEFAULT_QUIET));
    }

    public TrackingTopology withTopics(Topics topics) {
        return with(topics, settings.shards(), settings.grace(), settings.quiet());
    }

    /**
     * Also reads time differences, odometry and anchor fixes, from {@link Topics#measurements}. That topic may have no
     * more partitions than the ranges. An application that is running must be stopped on all its instances for this.
     */
    public TrackingTopology withMeasurements() {
        return new TrackingTopology(new Settings(
                settings.options(),
                settings.serdes(),
                settings.topics(),
                settings.shards(),
                settings.grace(),
                settings.quiet(),
                true));
    }

    /** Deals each fleet's nodes into this many shards, which may run on different machines. The default is 1. */
    public TrackingTopology withShards(int shards) {
        return with(settings.topics(), shards, settings.grace(), settings.quiet());
    }

    /** How far out of order ranges may come, and so how long positions wait. The default is 200 ms. */
    public TrackingTopology withGrace(Duration grace) {
        return with(settings.topics(), settings.shards(), grace, settings.quiet());
    }

    /**
     * How long input must be silent before windows close without it. The default is 2 s, and it is never less than a
     * window and its grace. Zero says that the input is complete: windows close as soon as all of it has been read.
     */
    public TrackingTopology withQuiet(Duration quiet) {
        return with(settings.topics(), settings.shards(), settings.grace(), quiet);
    }

    /**
     * Adds the topology to an application, once. Its stores and its internal topics have names that start with
     * {@code rangeflow-}.
     *
     * @return the positions that go to the positions topic, keyed by node, for further processing
     */
    public KStream<String, Position> addTo(StreamsBuilder builder) {
        return Pipeline.addTo(builder, settings, Observer.NONE);
    }

    /** The topology by itself. */
    public Topology build() {
        StreamsBuilder builder = new StreamsBuilder();
        addTo(builder);
        return builder.build();
    }

    Settings settings() {
        return settings;
    }

    private TrackingTopology with(Topics topics, int shards, Duration grace, Duration quiet) {
        return new TrackingTopology(new Settings(
                settings.options(), settings.serdes(), topics, shards, grace, quiet, settings.readsMeasurements()));
    }
}
