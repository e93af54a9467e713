package io.rangeflow.streams.internal.intake;

import static org.apache.kafka.clients.consumer.ConsumerConfig.AUTO_OFFSET_RESET_CONFIG;

import io.rangeflow.model.internal.Daemons;
import io.rangeflow.streams.internal.runtime.Observer;
import io.rangeflow.streams.internal.runtime.Settings;
import io.rangeflow.tracking.internal.windows.Timing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/**
 * Keeps asking the broker where the input partitions end, on one thread for all the tasks of an instance. A processor
 * that gets no records cannot otherwise tell an empty partition from one whose turn has not come.
 */
public final class EndOffsets {
    /** Milliseconds between questions while input flows, for every {@link #PARTITIONS_PER_PAUSE} partitions. */
    private static final long BUSY_PAUSE = 50;

    /** Each answer makes every source send a mark to every partition, so wide topics are asked less often. */
    private static final int PARTITIONS_PER_PAUSE = 16;

    private static final long IDLE_PAUSE = 400;

    /** While the only source is asleep, there is only the connection to watch. */
    private static final long ASLEEP_PAUSE = 3_000;

    /** Microseconds without new input after which the pace drops. */
    private static final long IDLE_AFTER = 10_000_000;

    /** Microseconds. An answer that takes longer counts as a break in the connection. */
    private static final long PROMPT = 1_000_000;

    private static final int TIMEOUT_MILLIS = 5_000;

    private final Settings settings;
    private final Observer observer;
    private final Semaphore wakeUps = new Semaphore(0);
    private int users;
    private @Nullable Thread thread;
    private volatile @Nullable Snapshot latest;
    private volatile boolean skippedWanted;
    private volatile boolean asleep;

    /**
     * The input at one moment. Times are microseconds on the wall clock.
     *
     * @param sources the number of partitions of the widest input topic
     * @param ends these include open transactions, whose ranges must be waited for
     * @param skipped offsets before which there is nothing left to read, for the partitions that have been asked about
     * @param busy whether any partition has grown lately
     */
    record Snapshot(
            long askedAt,
            long reachableSince,
            int sources,
            Map<TopicPartition, Long> ends,
            Map<TopicPartition, Long> skipped,
            boolean busy) {}

    public EndOffsets(Settings settings, Observer observer) {
        this.settings = settings;
        this.observer = observer;
    }

    static long now() {
        return System.currentTimeMillis() * 1000;
    }

    synchronized void acquire(ProcessingContext context) {
        if (users == 0) {
            Map<String, Object> config = new HashMap<>(context.appConfigs());
            config.putAll(context.appConfigsWithPrefix(StreamsConfig.ADMIN_CLIENT_PREFIX));
            config.values().removeIf(value -> value == null);
            config.remove(AdminClientConfig.CLIENT_ID_CONFIG);
            Object reset = context.appConfigsWithPrefix(StreamsConfig.CONSUMER_PREFIX)
                    .getOrDefault(AUTO_OFFSET_RESET_CONFIG, config.get(AUTO_OFFSET_RESET_CONFIG));
            Watch watch = new Watch(Admin.create(config), context.applicationId(), "latest".equals(reset));
            Thread started = Daemons.named("end-offsets").newThread(() -> run(watch));
            started.start();
            thread = started;
        }
        users++;
    }

    synchronized void release() {
        if (--users == 0 && thread != null) {
            thread.interrupt();
            thread = null;
            latest = null;
        }
    }

    @Nullable
    Snapshot latest() {
        return latest;
    }

    /** Says whether the only source is asleep. When it wakes, the next question is asked at once. */
    void setAsleep(boolean now) {
        boolean woke = asleep && !now;
        asleep = now;
        if (woke) {
            wakeUps.release();
        }
    }

    /** Asks for {@link Snapshot#skipped} to be brought up to date. */
    void wantSkipped() {
        skippedWanted = true;
    }

    private void run(Watch watch) {
        try {
            while (!Thread.currentThread().isInterrupted()) {
                if (wakeUps.tryAcquire(watch.askOnce(), TimeUnit.MILLISECONDS)) {
                    wakeUps.drainPermits();
                }
            }
        } catch (InterruptedException released) {
            // The last task has left.
        } finally {
            observer.brokerProblem(null);
            watch.admin.close(Duration.ZERO);
        }
    }

    private static <T> T await(KafkaFuture<T> future)
            throws InterruptedException, ExecutionException, TimeoutException {
        return future.get(TIMEOUT_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** What one thread remembers between questions. */
    private final class Watch {
        private final Admin admin;
        private final String group;
        private final boolean startsAtEnd;
        private List<TopicPartition> partitions = List.of();
        private Map<TopicPartition, Long> ends = Map.of();
        private Map<TopicPartition, Long> skipped = Map.of();
        private long reachableSince = Timing.NEVER;
        private long dueAt = Timing.NEVER;
        private long grewAt;

        Watch(Admin admin, String group, boolean startsAtEnd) {
            this.admin = admin;
            this.group = group;
            this.startsAtEnd = startsAtEnd;
        }

        /** Returns the milliseconds to pause. */
        long askOnce() throws InterruptedException {
            try {
                if (partitions.isEmpty()) {
                    partitions = findPartitions();
                }
                if (skippedWanted) {
                    skippedWanted = false;
                    skipped = findSkipped();
                }
                long askedAt = now();
                Map<TopicPartition, Long> answer = offsets(OffsetSpec.latest());
                grewAt = answer.equals(ends) ? grewAt : askedAt;
                ends = answer;
                reachableSince = now() - dueAt > PROMPT ? now() : reachableSince;
                boolean busy = askedAt - grewAt < IDLE_AFTER;
                int sources = 1
                        + partitions.stream()
                                .mapToInt(TopicPartition::partition)
                                .max()
                                .orElse(0);
                latest = new Snapshot(askedAt, reachableSince, sources, ends, skipped, busy);
                observer.brokerProblem(null);
                long idlePause = asleep ? ASLEEP_PAUSE : IDLE_PAUSE;
                long pause = Math.max(busy ? 0 : idlePause, BUSY_PAUSE * (1 + sources / PARTITIONS_PER_PAUSE));
                dueAt = now() + pause * 1000;
                return pause;
            } catch (ExecutionException | TimeoutException problem) {
                Throwable cause = problem.getCause();
                observer.brokerProblem(cause == null ? "no answer" : String.valueOf(cause.getMessage()));
                dueAt = Timing.NEVER;
                return IDLE_PAUSE;
            }
        }

        private List<TopicPartition> findPartitions()
                throws InterruptedException, ExecutionException, TimeoutException {
            List<String> names = new ArrayList<>(settings.measuredTopics());
            names.add(settings.topics().anchors());
            return await(admin.describeTopics(names).allTopicNames()).values().stream()
                    .flatMap(topic ->
                            topic.partitions().stream().map(info -> new TopicPartition(topic.name(), info.partition())))
                    .toList();
        }

        /** What retention has removed, what a new group skips, and what is committed, transaction markers too. */
        private Map<TopicPartition, Long> findSkipped()
                throws InterruptedException, ExecutionException, TimeoutException {
            Map<TopicPartition, Long> found = offsets(OffsetSpec.earliest());
            Map<TopicPartition, OffsetAndMetadata> committed =
                    await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
            found.replaceAll((partition, first) -> {
                OffsetAndMetadata next = committed.get(partition);
                if (next != null) {
                    return Math.max(first, next.offset());
                }
                return startsAtEnd && settings.measuredTopics().contains(partition.topic())
                        ? ends.getOrDefault(partition, first)
                        : first;
            });
            return found;
        }

        private Map<TopicPartition, Long> offsets(OffsetSpec spec)
                throws InterruptedException, ExecutionException, TimeoutException {
            Map<TopicPartition, OffsetSpec> question = new HashMap<>();
            partitions.forEach(partition -> question.put(partition, spec));
            Map<TopicPartition, Long> answer = new HashMap<>();
            await(admin.listOffsets(question, new ListOffsetsOptions().timeoutMs(TIMEOUT_MILLIS))
                            .all())
                    .forEach((partition, info) -> answer.put(partition, info.offset()));
            return answer;
        }
    }
}
