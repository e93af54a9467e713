package io.rangeflow.service.internal;

import io.rangeflow.avro.AnchorRecord;
import io.rangeflow.avro.MeasurementRecord;
import io.rangeflow.avro.RangeRecord;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Range;
import io.rangeflow.registry.RegistryException;
import io.rangeflow.streams.Topics;
import io.rangeflow.streams.internal.records.AnchorUpdate;
import io.rangeflow.streams.internal.records.JsonRecords;
import io.rangeflow.streams.internal.records.MeasurementRecords;
import io.rangeflow.streams.internal.records.Records;
import io.rangeflow.streams.internal.runtime.Causes;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/** Writes measurements and anchors to their topics, which must exist: as Avro if a registry is named, or else as JSON. */
public final class Publisher implements AutoCloseable {
    /** A topic that was missing is looked for again after this long. */
    private static final Duration LOOK_AGAIN = Duration.ofSeconds(2);

    private final ServiceConfig config;
    private final Topics topics;
    private final Serializer<RangeRecord> ranges;
    private final Serializer<AnchorRecord> anchors;
    private final Producer<String, byte[]> producer;
    private final Acknowledgements acknowledgements;
    private volatile @Nullable Exception failure;
    private @Nullable Serializer<MeasurementRecord> measurements;
    private @Nullable Long lookedAt;

    public Publisher(ServiceConfig config) {
        this.config = config;
        topics = config.topics();
        ranges = serializer(RangeRecord.class, topics.ranges());
        anchors = serializer(AnchorRecord.class, topics.anchors());
        producer =
                new KafkaProducer<>(ClientSettings.producer(config), new StringSerializer(), new ByteArraySerializer());
        acknowledgements = new Acknowledgements(String.valueOf(config.get(ServiceConfig.BOOTSTRAP_SERVERS)));
    }

    /** Returns once the anchors are in their topic, so that no range can overtake them. */
    public void send(Iterable<Anchor> placed) {
        for (Anchor anchor : placed) {
            send(record(anchor));
        }
        flush();
    }

    public void send(Measurement measurement) {
        send(measurement, null);
    }

    /** To a given partition, or to that of its node if that is null. */
    public void send(Measurement measurement, @Nullable Integer partition) {
        send(record(measurement, partition));
    }

    /** Why nothing but ranges and anchors can be sent; null if all can. Asked only for the sake of another kind. */
    public synchronized @Nullable String whyRangesOnly() {
        if (measurements == null && (lookedAt == null || System.nanoTime() - lookedAt > LOOK_AGAIN.toNanos())) {
            // A producer would have the broker create it, and no running instance would read it.
            try (Cluster cluster = Cluster.connect(config)) {
                if (cluster.exists(topics.measurements())) {
                    measurements = measurementSerializer();
                }
            }
            lookedAt = System.nanoTime();
        }
        return measurements != null
                ? null
                : "time differences, odometry and anchor fixes need the topic " + topics.measurements()
                        + "; the service creates it when it starts with no other instance running, if it has the rights in docs/clusters.md";
    }

    public ProducerRecord<String, byte[]> record(Measurement measurement, @Nullable Integer partition) {
        if (measurement instanceof Range range) {
            byte[] value = ranges.serialize(topics.ranges(), Records.toRecord(range));
            return new ProducerRecord<>(topics.ranges(), partition, range.node(), value);
        }
        String problem = whyRangesOnly();
        if (problem != null) {
            throw new IllegalArgumentException(problem);
        }
        byte[] value = Objects.requireNonNull(measurements)
                .serialize(topics.measurements(), MeasurementRecords.toRecord(measurement));
        return new ProducerRecord<>(topics.measurements(), partition, measurement.node(), value);
    }

    public ProducerRecord<String, byte[]> record(Anchor anchor) {
        byte[] value = anchors.serialize(topics.anchors(), Records.toRecord(anchor));
        return new ProducerRecord<>(topics.anchors(), AnchorUpdate.key(anchor.fleet(), anchor.id()), value);
    }

    /** Returns once the broker has these records. For any thread; a failure concerns this call alone. */
    public void deliver(List<ProducerRecord<String, byte[]>> records, Duration patience) throws IOException {
        long end = System.nanoTime() + patience.toNanos();
        List<Future<RecordMetadata>> outcomes = new ArrayList<>();
        try {
            for (ProducerRecord<String, byte[]> record : records) {
                Future<RecordMetadata> outcome = producer.send(record);
                if (outcome.isDone()) {
                    // With no metadata, each further record would wait as long again to fail.
                    outcome.get();
                }
                outcomes.add(outcome);
            }
            for (Future<RecordMetadata> outcome : outcomes) {
                outcome.get(end - System.nanoTime(), TimeUnit.NANOSECONDS);
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("stopped while waiting for Kafka");
        } catch (TimeoutException slow) {
            throw new IOException("Kafka has not answered for " + patience.toSeconds() + " s; check the broker", slow);
        } catch (ExecutionException | KafkaException | IllegalStateException problem) {
            // Without the cause, whose message may hold a secret.
            throw new IOException(
                    "Kafka does not take records (" + config.describe(Causes.root(problem)) + "); check the broker");
        }
    }

    /** Returns once the broker has everything that was sent. */
    public void flush() {
        producer.flush();
        check();
    }

    /** Drops what has not been flushed. */
    @Override
    public void close() {
        acknowledgements.close();
        producer.close(Duration.ZERO);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // the callback has the outcome
    private void send(ProducerRecord<String, byte[]> record) {
        check();
        acknowledgements.sent();
        producer.send(record, this::sent);
    }

    private void sent(RecordMetadata where, @Nullable Exception problem) {
        acknowledgements.settled();
        if (problem != null) {
            failure = problem;
        }
    }

    private void check() {
        Exception problem = failure;
        if (problem != null) {
            throw new IllegalStateException("publishing to " + config.get(ServiceConfig.BOOTSTRAP_SERVERS) + " failed: "
                    + config.describe(problem));
        }
    }

    private <T extends SpecificRecord> Serializer<T> serializer(Class<T> type, String topic) {
        if (config.get(ServiceConfig.REGISTRY_URL) == null) {
            return (unused, record) -> JsonRecords.write(record).getBytes(StandardCharsets.UTF_8);
        }
        return Registry.forInput(type, topic, config).serializer();
    }

    /** The rights that an installation has in the registry may be for the other two subjects alone. */
    private Serializer<MeasurementRecord> measurementSerializer() {
        try {
            return serializer(MeasurementRecord.class, topics.measurements());
        } catch (RegistryException problem) {
            if (problem.isTransient()) {
                throw problem;
            }
            return JsonRecords.measurements().serializer();
        }
    }
}
