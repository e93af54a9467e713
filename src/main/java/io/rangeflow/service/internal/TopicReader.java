package io.rangeflow.service.internal;

import io.rangeflow.registry.RegistryException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/** Reads the committed records of every partition of one topic, from its start, in no group. For one thread. */
public final class TopicReader<T> implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(100);

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final List<TopicPartition> partitions;
    private final Deserializer<T> deserializer;
    private final Deque<ConsumerRecord<byte[], byte[]>> polled = new ArrayDeque<>();
    private long timestamp;

    /** Takes a record's key and value. */
    public interface Sink<T> {
        void accept(byte @Nullable [] key, @Nullable T value);
    }

    public TopicReader(ServiceConfig config, String topic, Deserializer<T> deserializer) {
        this.deserializer = deserializer;
        consumer = new KafkaConsumer<>(
                ClientSettings.consumer(config), new ByteArrayDeserializer(), new ByteArrayDeserializer());
        try {
            partitions = consumer.partitionsFor(topic).stream()
                    .map(info -> new TopicPartition(topic, info.partition()))
                    .toList();
            consumer.assign(partitions);
        } catch (RuntimeException problem) {
            consumer.close();
            throw problem;
        }
    }

    /** Goes on from this offset in one partition. */
    public void seek(int partition, long offset) {
        consumer.seek(new TopicPartition(partitions.get(0).topic(), partition), offset);
    }

    /** Skips all but about this many records at the end, taken evenly from the partitions. */
    public void keepLast(long records) {
        Map<TopicPartition, Long> starts = consumer.beginningOffsets(partitions);
        consumer.endOffsets(partitions)
                .forEach((partition, end) -> consumer.seek(
                        partition, Math.max(starts.getOrDefault(partition, 0L), end - records / partitions.size())));
    }

    /**
     * Gives the records that come within a moment. If one cannot be decoded this throws, and the next call starts
     * after it, or with it if the registry was at fault.
     */
    public void poll(Sink<T> sink) {
        poll(sink, POLL);
    }

    /** The same, waiting up to this long for a first record, or until {@link #wakeUp}. */
    void poll(Sink<T> sink, Duration wait) {
        if (polled.isEmpty()) {
            consumer.poll(wait).forEach(polled::add);
        }
        while (!polled.isEmpty()) {
            ConsumerRecord<byte[], byte[]> record = polled.remove();
            timestamp = record.timestamp();
            sink.accept(record.key(), record.value() == null ? null : decode(record));
        }
    }

    /** Ends a poll with Kafka's {@code WakeupException}. Any thread may call this. */
    void wakeUp() {
        consumer.wakeup();
    }

    /** That of the record last given to a sink, in milliseconds on the wall clock. */
    long timestamp() {
        return timestamp;
    }

    /** Gives at least the records that are committed by now, unless it is told to stop. */
    public void drain(Sink<T> sink, BooleanSupplier stop) {
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
        while (!stop.getAsBoolean()
                && ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
            poll(sink);
        }
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }

    private T decode(ConsumerRecord<byte[], byte[]> record) {
        try {
            return deserializer.deserialize(record.topic(), record.headers(), record.value());
        } catch (RegistryException outage) {
            polled.addFirst(record);
            throw outage;
        } catch (RuntimeException problem) {
            throw undecodable(record, problem);
        }
    }

    /** Names the record. */
    public static IllegalArgumentException undecodable(ConsumerRecord<?, ?> record, RuntimeException problem) {
        String place = record.topic() + ", partition " + record.partition() + ", offset " + record.offset();
        return new IllegalArgumentException(place + ": " + problem.getMessage(), problem);
    }
}
