package io.rangeflow.streams.internal.shards;

import io.rangeflow.streams.internal.messages.MeasurementBatch;
import io.rangeflow.streams.internal.messages.Message;
import io.rangeflow.streams.internal.messages.ShardId;
import io.rangeflow.streams.internal.runtime.Headcount;
import io.rangeflow.streams.internal.runtime.Observer;
import io.rangeflow.streams.internal.runtime.Settings;
import io.rangeflow.tracking.Rejection;
import io.rangeflow.tracking.internal.input.Limits;
import io.rangeflow.tracking.internal.windows.InputProgress;
import io.rangeflow.tracking.internal.windows.Timing;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Windows and tracks the shards of one partition. It forwards positions, rejects and gossip. The sources'
 * progress marks are its timer: they keep coming when nothing else does.
 */
@SuppressWarnings("NullAway.Init") // Streams calls init first
public final class Tracking implements Processor<String, Message, String, Object> {
    /** A fleet that has sent nothing for this long, on the wall clock, loses all its state but its anchors. */
    private static final Duration FLEET_LIFETIME = Duration.ofDays(7);

    /** Milliseconds. Open windows are looked at this often, and whenever the slowest source moves on. */
    private static final long SWEEP_INTERVAL = 100;

    private static final long CENSUS_INTERVAL = 1000;

    private final Settings settings;
    private final Observer observer;
    private final BiFunction<ProcessingContext, Runnable, Turn> turns;
    private final Map<ShardId, StoredShard> shards = new LinkedHashMap<>();
    private KeyValueStore<Bytes, byte[]> store;
    private InputProgress input;
    private Outbox outbox;
    private int partition;
    private ShardCount shardCount;
    private long sweptAt;
    private long countedAt;

    public Tracking(Settings settings, Observer observer) {
        this(settings, observer, TimedTurn::onThisThread);
    }

    /** @param turns makes the task's turn, given what is to run at the start of one that was asked for */
    public Tracking(Settings settings, Observer observer, BiFunction<ProcessingContext, Runnable, Turn> turns) {
        this.turns = turns;
        this.settings = settings;
        this.observer = observer;
    }

    @Override
    public void init(ProcessorContext<String, Object> context) {
        store = context.getStateStore(ShardStore.NAME);
        input = new InputProgress();
        outbox = new Outbox(context, settings, observer, turns.apply(context, this::resume));
        partition = context.taskId().partition();
        shardCount = new ShardCount(store, settings.shards());
        shards.clear();
        for (ShardId id : ShardStore.shards(store)) {
            shards.put(id, new StoredShard(id, store, input, outbox));
        }
        outbox.turn().comeBack();
    }

    @Override
    public void process(Record<String, Message> record) {
        shardCount.keep();
        if (record.value() instanceof Message.ForShard message) {
            deliver(message);
        } else if (record.value() instanceof Message.Progress progress) {
            note(progress);
        }
    }

    @Override
    public void close() {
        shards.clear();
        observer.released(partition);
    }

    private void deliver(Message.ForShard message) {
        if (message instanceof Message.Gossip gossip
                && !gossip.application().equals(outbox.context().applicationId())) {
            return;
        }
        StoredShard shard = shards.get(message.to());
        if (shard == null && shards.size() < Limits.FLEETS) {
            shard = new StoredShard(message.to(), store, input, outbox);
            shards.put(message.to(), shard);
        }
        if (shard != null) {
            shard.accept(message);
        } else if (message instanceof Message.AnchorChange change) {
            outbox.reject(change, Limits.TOO_MANY_FLEETS);
        } else if (message instanceof Message.Bundle bundle) {
            MeasurementBatch.decode(
                    bundle.to().fleet(),
                    bundle.ranges(),
                    range -> outbox.reject(
                            bundle.to(), new Rejection(range, Rejection.Reason.LIMIT, Limits.TOO_MANY_FLEETS)));
        }
    }

    private void note(Message.Progress progress) {
        long before = input.rangesReadUpTo();
        input.expect(progress.sources());
        input.update(progress.source(), progress.mark());
        long now = outbox.nowMillis();
        if (input.rangesReadUpTo() != before || Math.abs(now - sweptAt) >= SWEEP_INTERVAL) {
            sweptAt = now;
            sweep();
            if (input.everCaughtUp() && shards.values().stream().allMatch(StoredShard::isSettled)) {
                observer.settled(
                        partition,
                        outbox.context().recordMetadata().orElseThrow().offset());
            }
        }
        takeCensusIfDue();
    }

    private void resume() {
        sweep();
        takeCensusIfDue();
    }

    private void takeCensusIfDue() {
        long now = outbox.nowMillis();
        if (Math.abs(now - countedAt) >= CENSUS_INTERVAL) {
            countedAt = now;
            shards.values().removeIf(this::expireIfGone);
            observer.nodes(partition, census());
        }
    }

    /** The shard that uses up the turn goes to the back, so that one fleet's backlog starves no other. */
    private void sweep() {
        for (Map.Entry<ShardId, StoredShard> shard : shards.entrySet()) {
            shard.getValue().advance();
            if (outbox.turn().isOver()) {
                outbox.turn().comeBack();
                shards.put(shard.getKey(), shards.remove(shard.getKey()));
                return;
            }
        }
    }

    /** By the sources' own reports, so that a fleet whose ranges wait in a backlog is not taken to be gone. */
    private boolean expireIfGone(StoredShard shard) {
        long heardAt = shard.heardAt();
        boolean gone = heardAt != Timing.NEVER
                && input.rangesReadUpTo() - heardAt > FLEET_LIFETIME.toMillis() * 1000
                && shard.isSettled();
        if (gone) {
            shard.expire();
        }
        return gone;
    }

    private List<Headcount> census() {
        return shards.values().stream()
                .filter(shard -> shard.heardAt() != Timing.NEVER)
                .map(StoredShard::headcount)
                .toList();
    }
}
