package io.rangeflow.service.internal;

import io.rangeflow.avro.PositionRecord;
import io.rangeflow.avro.RejectRecord;
import io.rangeflow.events.Event;
import io.rangeflow.model.Position;
import io.rangeflow.streams.Topics;
import io.rangeflow.streams.TrackingSerdes;
import io.rangeflow.streams.internal.events.EventPipeline;
import io.rangeflow.streams.internal.events.EventRecords;
import io.rangeflow.streams.internal.records.PositionRecords;
import io.rangeflow.streams.internal.records.Rejects;
import io.rangeflow.tracking.Rejection;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Runs the service over input that is complete, and stops when all of it has been tracked. */
public final class Backlog {
    private Backlog() {}

    /** For a plan with no events. */
    public static void track(
            ServiceConfig config,
            Plan plan,
            Consumer<Position> positions,
            Consumer<Rejection> rejections,
            BooleanSupplier stop) {
        track(config, plan, positions, none -> {}, rejections, stop);
    }

    /**
     * Gives what the topics of positions, events and rejects hold at the end, on the calling thread.
     *
     * @throws CancellationException if it is told to stop first
     */
    public static void track(
            ServiceConfig config,
            Plan plan,
            Consumer<Position> positions,
            Consumer<Event> events,
            Consumer<Rejection> rejections,
            BooleanSupplier stop) {
        Topics topics = config.topics();
        TrackingSerdes serdes = Registry.serdes(config);
        TopicReader.Sink<PositionRecord> toPositions =
                (key, record) -> positions.accept(PositionRecords.toPosition(Objects.requireNonNull(record)));
        try (Cluster cluster = Cluster.connect(config);
                Service service = Service.start(config, plan);
                var tracked = new TopicReader<>(
                        config, topics.positions(), serdes.positions().deserializer());
                var rejected = new TopicReader<>(
                        config, topics.rejects(), serdes.rejects().deserializer())) {
            while (!stop.getAsBoolean() && !service.finished(cluster)) {
                service.check();
                tracked.poll(toPositions);
            }
            while (!stop.getAsBoolean()
                    && plan.events() != null
                    && plan.shards() > 1
                    && hasUnseenPositions(config, cluster)) {
                service.check();
                tracked.poll(toPositions);
            }
            // The marker that makes a commit visible may reach the output a moment after it reaches the offsets.
            cluster.awaitStable(topics.positions());
            cluster.awaitStable(topics.rejects());
            tracked.drain(toPositions, stop);
            rejected.drain((key, record) -> rejections.accept(rejection(Objects.requireNonNull(record))), stop);
            if (plan.events() != null) {
                cluster.awaitStable(config.eventsTopic());
                try (var raised = new TopicReader<>(
                        config, config.eventsTopic(), Registry.events(config).deserializer())) {
                    raised.drain(
                            (key, record) -> events.accept(EventRecords.toEvent(Objects.requireNonNull(record))), stop);
                }
            }
        }
        if (stop.getAsBoolean()) {
            throw new CancellationException("stopped before the end of the input");
        }
    }

    /** With shards, positions reach the events through one more topic. What follows its last record is only markers. */
    private static boolean hasUnseenPositions(ServiceConfig config, Cluster cluster) {
        String topic = config.application() + EventPipeline.INTERNAL_TOPIC_SUFFIX;
        cluster.awaitStable(topic);
        AtomicBoolean found = new AtomicBoolean();
        try (var unseen = new TopicReader<>(config, topic, new ByteArrayDeserializer())) {
            cluster.committed(config.application()).forEach((partition, next) -> {
                if (partition.topic().equals(topic) && next != null) {
                    unseen.seek(partition.partition(), next.offset());
                }
            });
            unseen.drain((key, value) -> found.set(true), found::get);
        }
        return found.get();
    }

    private static Rejection rejection(RejectRecord record) {
        Rejection rejection = Rejects.toRejection(record);
        if (rejection == null) {
            throw new IllegalArgumentException(
                    "a record of " + record.getTopic() + " was refused: " + record.getDetail());
        }
        return rejection;
    }
}
