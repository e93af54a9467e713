package io.rangeflow.streams.internal.intake;

import io.rangeflow.avro.RejectRecord;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Range;
import io.rangeflow.streams.internal.messages.MeasurementBatch;
import io.rangeflow.streams.internal.messages.Message;
import io.rangeflow.streams.internal.messages.ShardId;
import io.rangeflow.streams.internal.records.AnchorUpdate;
import io.rangeflow.streams.internal.records.Codecs;
import io.rangeflow.streams.internal.records.JsonBatch;
import io.rangeflow.streams.internal.records.Rejects;
import io.rangeflow.streams.internal.records.SourceHeaders;
import io.rangeflow.streams.internal.runtime.Observer;
import io.rangeflow.streams.internal.runtime.Settings;
import io.rangeflow.streams.internal.shards.ShardCount;
import io.rangeflow.tracking.Rejection;
import io.rangeflow.tracking.internal.input.Validation;
import io.rangeflow.tracking.internal.state.Shard;
import io.rangeflow.tracking.internal.windows.InputProgress;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Decodes and checks one partition of each input topic. It forwards a {@link RejectRecord} for each bad record, and
 * {@link Message}s: bundles of measurements and changes of anchors for their shards, and marks of its progress for all.
 */
@SuppressWarnings("NullAway.Init") // Streams calls init first
public final class Intake implements Processor<BeforeCommit.Key, BeforeCommit.Event, String, Object> {

    /** How long after the start the records that came before it are taken to be a backlog. */
    private static final Duration CATCHING_UP = Duration.ofSeconds(5);

    private final Settings settings;
    private final Codecs codecs;
    private final EndOffsets ends;
    private final Observer observer;
    private final Map<ShardId, MeasurementBatch> bundles = new LinkedHashMap<>();

    /** From the other two topics, which are in no order with the ranges. */
    private final Map<ShardId, MeasurementBatch> beside = new LinkedHashMap<>();

    private ProcessorContext<String, Object> context;
    private TimedAnchors timedAnchors;
    private ShardCount shardCount;
    private Marks marks;
    private @Nullable Cancellable ticker;
    private Ticks ticks;
    private Duration tick;
    private Runnable acknowledge = () -> {};
    private long readAtMillis;
    private int rangesRead;
    private String partitionName;
    private String besideName;
    private long startedAt;

    public Intake(Settings settings, Codecs codecs, EndOffsets ends, Observer observer) {
        this.settings = settings;
        this.codecs = codecs;
        this.ends = ends;
        this.observer = observer;
    }

    @Override
    public void init(ProcessorContext<String, Object> context) {
        this.context = context;
        partitionName = "topic " + settings.topics().ranges() + ", partition "
                + context.taskId().partition();
        besideName = "topic " + settings.topics().measurements() + ", partition "
                + context.taskId().partition();
        timedAnchors = new TimedAnchors(context.getStateStore(ShardCount.STORE));
        startedAt = System.currentTimeMillis();
        shardCount = new ShardCount(context.getStateStore(ShardCount.STORE), settings.shards());
        marks = new Marks(context, settings.topics(), ends, observer);
        ticks = new Ticks(context.appConfigs(), settings.timing());
        readAtMillis = marks.now() / 1000;
        tickEvery(ticks.busy());
    }

    @Override
    public void process(Record<BeforeCommit.Key, BeforeCommit.Event> record) {
        if (record.value() instanceof BeforeCommit.Input input) {
            acknowledge = input.acknowledge();
            readAtMillis = context.currentSystemTimeMs();
            tickEvery(ticks.busy());
            take(new Record<>(record.key().bytes(), input.value(), record.timestamp(), record.headers()));
        } else if (record.value() instanceof BeforeCommit.Signal) {
            acknowledge.run();
            flush();
        }
    }

    private void take(Record<byte[], byte[]> record) {
        RecordMetadata origin = context.recordMetadata().orElseThrow();
        boolean isAnchor = origin.topic().equals(settings.topics().anchors());
        List<byte[]> batch = !isAnchor && record.headers().lastHeader(SourceHeaders.REFUSED) == null
                ? JsonBatch.elements(record.value())
                : null;
        if (batch == null) {
            take(record, isAnchor, origin);
        } else {
            batch.forEach(element -> take(record.withValue(element), false, origin));
        }
        if (isAnchor) {
            marks.anchors.read(origin.offset());
        } else {
            (isRanges(origin) ? marks.ranges : marks.measurements).readInSequence(origin.offset());
        }
    }

    private boolean isRanges(RecordMetadata origin) {
        return origin.topic().equals(settings.topics().ranges());
    }

    /** Streams may initialise the same object again after a failed transaction, whose records are then read again. */
    @Override
    public void close() {
        if (ticker != null) {
            ticker.cancel();
            ticker = null;
            marks.close();
        }
        bundles.clear();
        beside.clear();
    }

    private void take(Record<byte[], byte[]> record, boolean isAnchor, RecordMetadata origin) {
        try {
            if (isAnchor) {
                takeAnchor(codecs.anchor(record), record, origin);
            } else {
                rangesRead++;
                takeMeasurement(isRanges(origin) ? codecs.range(record) : codecs.measurement(record), record, origin);
            }
        } catch (Codecs.Unusable problem) {
            RejectRecord reject = Rejects.of(problem.reason, String.valueOf(problem.getMessage()), origin.topic());
            reject(reject, origin, record.value());
            observer.refused(reject, source(record, origin));
        }
    }

    private String source(Record<byte[], byte[]> record, RecordMetadata origin) {
        if (origin.topic().equals(settings.topics().anchors())) {
            return "topic " + origin.topic();
        }
        return Objects.requireNonNullElse(
                SourceHeaders.text(record.headers(), SourceHeaders.SOURCE),
                isRanges(origin) ? partitionName : besideName);
    }

    /** A record's own timestamp is on its producer's clock, so it is used only for what waited for us to start. */
    private long arrival(Record<byte[], byte[]> record) {
        long now = context.currentSystemTimeMs();
        return 1000
                * (record.timestamp() < startedAt && now - startedAt < CATCHING_UP.toMillis()
                        ? record.timestamp()
                        : now);
    }

    /** A range goes to the shards of both its ends, a fix to all, and the rest to that of its node. */
    private void takeMeasurement(Measurement measurement, Record<byte[], byte[]> record, RecordMetadata origin) {
        String problem = Validation.problem(measurement);
        if (problem != null) {
            reject(
                    Rejects.of(new Rejection(measurement, Rejection.Reason.INVALID, problem), origin.topic()),
                    origin,
                    record.value());
            return;
        }
        observer.received(measurement, source(record, origin), arrival(record));
        boolean isBeside = !isRanges(origin);
        int ofNode = Shard.of(measurement.node(), settings.shards());
        bundle(measurement, ofNode, isBeside);
        if (settings.shards() > 1
                && measurement instanceof Range range
                && Shard.of(range.peer(), settings.shards()) != ofNode) {
            bundle(range, Shard.of(range.peer(), settings.shards()), isBeside);
        }
        for (int shard = 0; measurement instanceof AnchorFix && shard < settings.shards(); shard++) {
            if (shard != ofNode) {
                bundle(measurement, shard, isBeside);
            }
        }
    }

    private void bundle(Measurement measurement, int shard, boolean isBeside) {
        ShardId to = new ShardId(measurement.fleet(), shard);
        Map<ShardId, MeasurementBatch> open = isBeside ? beside : bundles;
        MeasurementBatch batch = open.computeIfAbsent(to, unused -> new MeasurementBatch());
        batch.add(measurement);
        if (batch.isFull()) {
            send(to, batch, isBeside);
            open.remove(to);
        }
    }

    private void takeAnchor(AnchorUpdate update, Record<byte[], byte[]> record, RecordMetadata origin) {
        List<AnchorFix> fixes = timedAnchors.fixes(update);
        if (fixes.size() != 1) {
            // With two, it has just been seen to move, and no longer stands where it was put.
            change(update, fixes.isEmpty() ? update.anchor() : null);
        }
        fixes.forEach(fix -> takeMeasurement(fix, record, origin));
    }

    private void change(AnchorUpdate update, @Nullable Anchor anchor) {
        // A removal must not overtake the fixes that it ends.
        send(beside, true);
        for (int shard = 0; shard < settings.shards(); shard++) {
            ShardId to = new ShardId(update.fleet(), shard);
            forward(update.fleet(), new Message.AnchorChange(to, update.id(), anchor));
        }
    }

    private void reject(RejectRecord reject, RecordMetadata origin, byte @Nullable [] value) {
        Rejects.locate(reject, origin, value);
        observer.rejected(reject);
        forward(Rejects.key(reject), reject);
    }

    private void tickEvery(Duration interval) {
        if (ticker != null) {
            if (interval.equals(tick)) {
                return;
            }
            ticker.cancel();
        }
        tick = interval;
        ends.setAsleep(Ticks.isAsleep(interval));
        ticker = context.schedule(interval, PunctuationType.WALL_CLOCK_TIME, now -> {
            flush();
            tickEvery(ticks.after(Duration.ofMillis(now - readAtMillis), ends.latest()));
        });
    }

    private void flush() {
        if (ticker == null) {
            return;
        }
        shardCount.keep();
        send(beside, true);
        send(bundles, false);
        observer.rangesRead(rangesRead);
        rangesRead = 0;
        Message.Progress progress = marks.next();
        if (progress != null) {
            forward("", progress);
        }
    }

    private void send(Map<ShardId, MeasurementBatch> open, boolean isBeside) {
        open.forEach((to, batch) -> send(to, batch, isBeside));
        open.clear();
    }

    private void send(ShardId to, MeasurementBatch batch, boolean isBeside) {
        int partition = context.taskId().partition();
        forward(
                to.fleet(),
                new Message.Bundle(
                        to, isBeside ? InputProgress.beside(partition) : partition, marks.now(), batch.encode()));
    }

    /** With the wall clock and none of the input's headers, which may name its schema. */
    private void forward(@Nullable String key, Object value) {
        context.forward(new Record<>(key, value, context.currentSystemTimeMs()));
    }
}
