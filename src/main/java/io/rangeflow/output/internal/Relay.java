package io.rangeflow.output.internal;

import io.rangeflow.model.internal.Daemons;
import io.rangeflow.model.internal.Selection;
import io.rangeflow.service.internal.ClientSettings;
import io.rangeflow.service.internal.ServiceConfig;
import io.rangeflow.service.internal.history.Archived;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.WakeupException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries one topic to one receiver, on a thread of its own. It reads in a consumer group, so that of many instances one
 * sends each record, and the topic is the queue: however long a receiver is away, nothing piles up here.
 */
final class Relay<T> implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Relay.class);
    private static final Selection ALL = new Selection(null, Set.of(), Selection.EARLIEST, Selection.LATEST);
    private static final Duration IDLE = Duration.ofSeconds(5);
    private static final Duration WAITING = Duration.ofMillis(100);

    /** The longest time between two polls and two commits, but for one delivery. */
    private static final Duration TURN = Duration.ofSeconds(1);

    private static final Duration CLOSING = Duration.ofSeconds(3);

    /** What is not kept for a receiver is not sent once it is this old. */
    private static final Duration STALE = Duration.ofSeconds(10);

    private final ServiceConfig config;
    private final Archived<T> topic;
    private final Delivery<T> delivery;
    private final boolean durable;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Deque<ConsumerRecord<byte[], byte[]>> waiting = new ArrayDeque<>();
    private final Map<TopicPartition, OffsetAndMetadata> uncommitted = new HashMap<>();
    private final Set<TopicPartition> unplaced = new HashSet<>();
    private final long startedAt = System.currentTimeMillis();
    private final Thread thread;
    private volatile boolean closed;

    /** @param durable whether every record is owed to the receiver, through its outages and our restarts */
    Relay(ServiceConfig config, Archived<T> topic, String output, Delivery<T> delivery, boolean durable) {
        this.config = config;
        this.topic = topic;
        this.delivery = delivery;
        this.durable = durable;
        Map<String, Object> settings = ClientSettings.consumer(config);
        settings.put(ConsumerConfig.GROUP_ID_CONFIG, config.application() + "-" + output);
        settings.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        settings.putIfAbsent(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000);
        settings.putIfAbsent(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 1000);
        // A seek waits behind the fetch that is under way.
        settings.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 1000);
        consumer = new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        thread = Daemons.named(output).newThread(this::run);
        thread.start();
    }

    /** Lets a delivery that is under way end, if it does so soon. */
    @Override
    public void close() {
        closed = true;
        consumer.wakeup();
        try {
            thread.join(CLOSING.toMillis());
            thread.interrupt();
            thread.join(CLOSING.toMillis());
        } catch (InterruptedException interrupted) {
            thread.interrupt();
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        consumer.subscribe(List.of(topic.topic()), new Assignments());
        boolean failing = false;
        while (!closed) {
            try {
                fetch();
                send();
                commit(IDLE);
                failing = false;
            } catch (WakeupException | InterruptException | InterruptedException closing) {
                break;
            } catch (RebalanceInProgressException | CommitFailedException rebalancing) {
                LOG.debug("the next poll joins the group again", rebalancing);
            } catch (KafkaException problem) {
                if (!failing) {
                    LOG.warn("Cannot pass {} on, and will keep trying: {}", topic.topic(), config.describe(problem));
                }
                failing = true;
                LockSupport.parkNanos(TURN.toNanos());
            }
        }
        leave();
    }

    private void fetch() {
        place();
        if (waiting.isEmpty()) {
            consumer.resume(consumer.paused());
        } else {
            consumer.pause(consumer.assignment());
        }
        Duration wait = consumer.assignment().isEmpty() || (!waiting.isEmpty() && delivery.isBackingOff())
                ? WAITING
                : waiting.isEmpty() ? TURN : Duration.ZERO;
        consumer.poll(wait).forEach(waiting::add);
    }

    /** A receiver that is new gets what happens from our start, and not all that the topic holds. */
    private void place() {
        if (unplaced.isEmpty()) {
            return;
        }
        Map<TopicPartition, OffsetAndMetadata> committed = durable ? consumer.committed(unplaced) : Map.of();
        long since = durable ? startedAt : Math.max(startedAt, System.currentTimeMillis() - STALE.toMillis());
        for (TopicPartition partition : unplaced) {
            if (committed.get(partition) == null) {
                long end = consumer.endOffsets(List.of(partition)).getOrDefault(partition, 0L);
                OffsetAndTimestamp first =
                        consumer.offsetsForTimes(Map.of(partition, since)).get(partition);
                long offset = first == null ? end : first.offset();
                consumer.seek(partition, offset);
                uncommitted.put(partition, new OffsetAndMetadata(offset));
            }
        }
        unplaced.clear();
    }

    private void send() throws InterruptedException {
        long began = System.nanoTime();
        while (!waiting.isEmpty() && !closed && System.nanoTime() - began < TURN.toNanos()) {
            ConsumerRecord<byte[], byte[]> record = waiting.element();
            if (!durable
                    && (delivery.isBackingOff()
                            || System.currentTimeMillis() - record.timestamp() > STALE.toMillis())) {
                delivery.drop();
            } else if (delivery.isBackingOff() || !offer(record)) {
                return;
            }
            waiting.remove();
            uncommitted.put(
                    new TopicPartition(record.topic(), record.partition()), new OffsetAndMetadata(record.offset() + 1));
        }
    }

    private boolean offer(ConsumerRecord<byte[], byte[]> record) throws InterruptedException {
        T value;
        try {
            value = topic.select(ALL, record);
        } catch (IllegalArgumentException unreadable) {
            LOG.warn("A record is not passed on: {}", unreadable.getMessage());
            delivery.drop();
            return true;
        }
        return value == null || delivery.offer(value);
    }

    private void commit(Duration patience) {
        if (durable && !uncommitted.isEmpty()) {
            consumer.commitSync(uncommitted, patience);
        }
        uncommitted.clear();
    }

    private void leave() {
        // The interrupt, if there was one, has done its work.
        Thread.interrupted();
        try (delivery) {
            try {
                commit(TURN);
            } catch (WakeupException pending) {
                commit(TURN);
            }
        } catch (KafkaException problem) {
            LOG.debug("what was sent since the last commit will be sent again", problem);
        } finally {
            consumer.close(CloseOptions.timeout(TURN));
        }
    }

    private final class Assignments implements ConsumerRebalanceListener {
        /** Paused until they are placed, which takes calls that may fail and be made again. */
        @Override
        public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
            unplaced.addAll(partitions);
            consumer.pause(partitions);
        }

        @Override
        public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
            waiting.removeIf(record -> partitions.contains(new TopicPartition(record.topic(), record.partition())));
            partitions.forEach(uncommitted::remove);
            partitions.forEach(unplaced::remove);
        }
    }
}
