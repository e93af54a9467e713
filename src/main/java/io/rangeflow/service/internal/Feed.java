package io.rangeflow.service.internal;

import io.rangeflow.avro.RejectRecord;
import io.rangeflow.events.Event;
import io.rangeflow.events.Zone;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Position;
import io.rangeflow.model.internal.Daemons;
import io.rangeflow.model.internal.FleetKey;
import io.rangeflow.streams.TrackingSerdes;
import io.rangeflow.streams.internal.events.EventRecords;
import io.rangeflow.streams.internal.events.Occupancy;
import io.rangeflow.streams.internal.events.ZoneTable;
import io.rangeflow.streams.internal.records.AnchorUpdate;
import io.rangeflow.streams.internal.records.MeasurementRecords;
import io.rangeflow.streams.internal.records.PositionRecords;
import io.rangeflow.tracking.internal.input.Validation;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.WakeupException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows one topic on a thread of its own, through outages. Reading the topics, and not the local stores, is what
 * lets any instance answer for all fleets, and keeps a slow reader from slowing the tracking.
 */
public final class Feed<T> implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Feed.class);

    /** Positions read back at the start: enough to hold the latest of each node in all but the largest systems. */
    private static final long RECENT_POSITIONS = 100_000;

    /** The same for measurements, to find the latest fix of each anchor that moves. */
    private static final long RECENT_MEASUREMENTS = 20_000;

    private static final long RETRY_MILLIS = 1000;
    private static final Duration POLL = Duration.ofSeconds(5);
    private static final Duration CLOSING = Duration.ofSeconds(5);

    private final TopicReader<T> reader;
    private final String topic;
    private final ServiceConfig config;
    private final Sink<T> sink;
    private final Thread thread;
    private volatile boolean closed;

    private interface Sink<T> {
        void accept(byte @Nullable [] key, @Nullable T value, long timestamp);
    }

    private Feed(ServiceConfig config, String topic, Deserializer<T> decoder, long last, Sink<T> sink) {
        this.config = config;
        this.topic = topic;
        this.sink = sink;
        reader = new TopicReader<>(config, topic, decoder);
        reader.keepLast(last);
        thread = Daemons.named("feed-" + topic).newThread(this::follow);
        thread.start();
    }

    /** Recent positions, then each new one, with the millisecond on the wall clock at which it was written. */
    public static Feed<?> positions(ServiceConfig config, ObjLongConsumer<Position> positions) {
        TrackingSerdes serdes = Registry.serdes(config);
        String topic = config.topics().positions();
        return new Feed<>(
                config, topic, serdes.positions().deserializer(), RECENT_POSITIONS, (key, record, timestamp) -> {
                    if (record != null) {
                        positions.accept(PositionRecords.toPosition(record), timestamp);
                    }
                });
    }

    /** All the anchors, then each change. The frame is for those that give latitude and longitude but no origin. */
    public static Feed<?> anchors(ServiceConfig config, @Nullable LocalFrame frame, Consumer<AnchorUpdate> updates) {
        TrackingSerdes serdes = Registry.serdes(config);
        return new Feed<>(
                config,
                config.topics().anchors(),
                serdes.anchors().deserializer(),
                Long.MAX_VALUE,
                (key, record, timestamp) -> updates.accept(AnchorUpdate.of(key, record, frame)));
    }

    /** All the zones, then each change, in which a null zone is one that was removed. */
    public static Feed<?> zones(ServiceConfig config, BiConsumer<FleetKey, @Nullable Zone> changes) {
        return new Feed<>(
                config, config.zonesTopic(), new ByteArrayDeserializer(), Long.MAX_VALUE, (key, value, timestamp) -> {
                    if (key != null) {
                        FleetKey named = FleetKey.parse(new String(key, StandardCharsets.UTF_8));
                        changes.accept(named, ZoneTable.read(named, value));
                    }
                });
    }

    /** Who is in each zone, then each change. The service must have been ready, or the topic may not exist yet. */
    public static Feed<?> occupancy(ServiceConfig config, Consumer<Occupancy> changes) {
        String topic = config.application() + Occupancy.TOPIC_SUFFIX;
        return new Feed<>(config, topic, new ByteArrayDeserializer(), Long.MAX_VALUE, (key, value, timestamp) -> {
            if (key != null) {
                changes.accept(Occupancy.read(key, value));
            }
        });
    }

    /** Up to about {@code recent} events of the past, then each new one. */
    public static Feed<?> events(ServiceConfig config, int recent, Consumer<Event> events) {
        return new Feed<>(
                config,
                config.eventsTopic(),
                Registry.events(config).deserializer(),
                recent,
                (key, record, timestamp) -> {
                    if (record != null) {
                        events.accept(EventRecords.toEvent(record));
                    }
                });
    }

    /** The recent fixes among the measurements, then each new one. The frame is as for {@link #anchors}. */
    public static Feed<?> fixes(ServiceConfig config, @Nullable LocalFrame frame, Consumer<AnchorFix> fixes) {
        return new Feed<>(
                config,
                config.topics().measurements(),
                Registry.serdes(config).measurements().deserializer(),
                RECENT_MEASUREMENTS,
                (key, record, timestamp) -> {
                    if (record != null
                            && record.getAnchor() != null
                            && MeasurementRecords.toMeasurement(record, frame) instanceof AnchorFix fix
                            && Validation.problem(fix) == null) {
                        fixes.accept(fix);
                    }
                });
    }

    /** The rejects from now on. */
    static Feed<?> rejects(ServiceConfig config, Deserializer<RejectRecord> decoder, Consumer<RejectRecord> rejects) {
        return new Feed<>(config, config.topics().rejects(), decoder, 0, (key, record, timestamp) -> {
            if (record != null) {
                rejects.accept(record);
            }
        });
    }

    @Override
    public void close() {
        closed = true;
        reader.wakeUp();
        try {
            thread.join(CLOSING.toMillis());
        } catch (InterruptedException interrupted) {
            throw Pause.interrupted(interrupted);
        }
    }

    private void follow() {
        boolean failing = false;
        try (reader) {
            while (!closed) {
                try {
                    reader.poll((key, value) -> sink.accept(key, value, reader.timestamp()), POLL);
                    failing = false;
                } catch (IllegalArgumentException problem) {
                    LOG.debug("the feed skips a bad record, which is the topology's to report", problem);
                } catch (WakeupException closing) {
                    return;
                } catch (KafkaException problem) {
                    if (!failing) {
                        LOG.warn("Cannot read {}, and will keep trying: {}", topic, config.describe(problem));
                    }
                    failing = true;
                    Pause.millis(RETRY_MILLIS);
                }
            }
        }
    }
}
