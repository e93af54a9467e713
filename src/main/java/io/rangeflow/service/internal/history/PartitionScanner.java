package io.rangeflow.service.internal.history;

import io.rangeflow.service.internal.ClientSettings;
import io.rangeflow.service.internal.ServiceConfig;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads the committed records of any span of a topic. For one thread. */
final class PartitionScanner implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(15);
    private static final Duration POLL = Duration.ofMillis(100);

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final String topic;

    PartitionScanner(ServiceConfig config, String topic) {
        this.topic = topic;
        Map<String, Object> settings = ClientSettings.consumer(config);
        // A fetch that waits at the end of a partition would hold up the one after the next seek.
        settings.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 1);
        settings.putIfAbsent(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 256 << 10);
        settings.putIfAbsent(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, (int) PATIENCE.toMillis());
        consumer = new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    /** All that each partition holds by now, in order of their numbers. */
    List<Span> whole() {
        List<TopicPartition> partitions = IntStream.range(
                        0, consumer.partitionsFor(topic).size())
                .mapToObj(number -> new TopicPartition(topic, number))
                .toList();
        Map<TopicPartition, Long> starts = consumer.beginningOffsets(partitions);
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
        return partitions.stream()
                .map(one -> new Span(one.partition(), starts.getOrDefault(one, 0L), ends.getOrDefault(one, 0L)))
                .toList();
    }

    /** The first offset of the span that was written at or after this millisecond on the wall clock, or its end. */
    long firstWrittenAt(Span span, long millis) {
        TopicPartition partition = new TopicPartition(topic, span.partition());
        OffsetAndTimestamp found =
                consumer.offsetsForTimes(Map.of(partition, millis)).get(partition);
        return found == null ? span.end() : Math.min(Math.max(found.offset(), span.start()), span.end());
    }

    /** Gives records until the visitor returns false, and returns the offset after the last that it gave. */
    long scan(Span span, Predicate<ConsumerRecord<byte[], byte[]>> visitor) {
        if (span.size() == 0) {
            return span.end();
        }
        TopicPartition partition = new TopicPartition(topic, span.partition());
        consumer.assign(List.of(partition));
        consumer.seek(partition, span.start());
        long movedAt = System.nanoTime();
        for (long position = span.start(); position < span.end(); ) {
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                if (record.offset() >= span.end()) {
                    return span.end();
                }
                if (!visitor.test(record)) {
                    return record.offset() + 1;
                }
            }
            long before = position;
            position = consumer.position(partition);
            if (position != before) {
                movedAt = System.nanoTime();
            } else if (System.nanoTime() - movedAt > PATIENCE.toNanos()) {
                throw new TimeoutException(
                        "the broker has sent nothing of " + topic + " for " + PATIENCE.toSeconds() + " s");
            }
        }
        return span.end();
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
