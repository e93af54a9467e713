package io.rangeflow.streams.internal;

import io.rangeflow.avro.RejectRecord;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.streams.TopologyRig;
import io.rangeflow.streams.internal.messages.MeasurementBatch;
import io.rangeflow.streams.internal.messages.Message;
import io.rangeflow.streams.internal.messages.MessageSerde;
import io.rangeflow.streams.internal.messages.ShardId;
import io.rangeflow.streams.internal.runtime.Observer;
import io.rangeflow.streams.internal.shards.ShardStore;
import io.rangeflow.streams.internal.shards.Tracking;
import io.rangeflow.streams.internal.shards.Turn;
import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.tracking.internal.state.Shard;
import io.rangeflow.tracking.internal.windows.InputProgress;
import io.rangeflow.tracking.internal.windows.Timing;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.Queue;
import java.util.function.Predicate;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/** The tracking processor by itself, with its gossip looped back and a store that outlives it. */
final class TrackingRig {
    final KeyValueStore<Bytes, byte[]> store = Stores.keyValueStoreBuilder(
                    Stores.inMemoryKeyValueStore(ShardStore.NAME), Serdes.Bytes(), Serdes.ByteArray())
            .withLoggingDisabled()
            .build();
    final List<Position> positions = new ArrayList<>();
    final List<RejectRecord> rejects = new ArrayList<>();

    /** Which messages arrive. */
    Predicate<Message> network = message -> true;

    /** Gossip arrives in pieces of this size. */
    int gossipBytes = Integer.MAX_VALUE;

    private final MockProcessorContext<String, Object> context;
    private final int shards;
    private final Turn turn;
    private Tracking tracking;
    private Runnable resume;

    TrackingRig(int shards) {
        this(shards, Turn.ENDLESS);
    }

    TrackingRig(int shards, Turn turn) {
        this.turn = turn;
        this.shards = shards;
        Properties config = new Properties();
        config.put(StreamsConfig.APPLICATION_ID_CONFIG, "rangeflow");
        context = new MockProcessorContext<>(config);
        context.setRecordMetadata("shards", 0, 0);
        context.setCurrentSystemTimeMs(0);
        store.init(context.getStateStoreContext(), store);
        restart();
    }

    /** Drops everything but the store. */
    void restart() {
        tracking = new Tracking(
                TopologyRig.settings(TrackingOptions.defaults(), shards), Observer.NONE, (unused, next) -> {
                    resume = next;
                    return turn;
                });
        tracking.init(context);
    }

    /** Delivers the message as bytes, and then all the gossip that follows from it. */
    void send(Message message) {
        deliver(new ArrayDeque<>(List.of(message)));
    }

    /** Gives the processor the turn that it may have asked for. */
    void resume() {
        resume.run();
        deliver(collect(new ArrayDeque<>()));
    }

    private void deliver(Queue<Message> queue) {
        while (!queue.isEmpty()) {
            Message message = MessageSerde.decode(MessageSerde.encode(queue.remove()));
            if (network.test(message)) {
                tracking.process(new Record<>("", message, 0));
            }
            collect(queue);
        }
    }

    private Queue<Message> collect(Queue<Message> queue) {
        for (var forwarded : context.forwarded()) {
            Object value = forwarded.record().value();
            if (value instanceof Position position) {
                positions.add(position);
            } else if (value instanceof RejectRecord reject) {
                rejects.add(reject);
            } else {
                queue.addAll(((Message.Gossip) value).cut(gossipBytes));
            }
        }
        context.resetForwards();
        return queue;
    }

    List<Message> changes(Anchor anchor) {
        List<Message> changes = new ArrayList<>();
        for (int shard = 0; shard < shards; shard++) {
            changes.add(new Message.AnchorChange(new ShardId(anchor.fleet(), shard), anchor.id(), anchor));
        }
        return changes;
    }

    /** A mark of the one source at wall time {@code now}, in microseconds, and the bundles of these ranges. */
    List<Message> bundles(List<? extends Measurement> measurements, long now) {
        List<Message> messages = new ArrayList<>(List.of(mark(now)));
        for (int index = 0; index < shards; index++) {
            Shard shard = new Shard(index, shards);
            ShardId to = new ShardId(Range.DEFAULT_FLEET, index);
            MeasurementBatch ranges = new MeasurementBatch();
            MeasurementBatch beside = new MeasurementBatch();
            for (Measurement each : measurements) {
                if (each instanceof AnchorFix
                        || shard.owns(each.node())
                        || (each instanceof Range range && shard.owns(range.peer()))) {
                    (each instanceof Range ? ranges : beside).add(each);
                }
            }
            if (!beside.measurements().isEmpty()) {
                messages.add(new Message.Bundle(to, InputProgress.beside(0), now, beside.encode()));
            }
            messages.add(new Message.Bundle(to, 0, now, ranges.encode()));
        }
        return messages;
    }

    Message mark(long now) {
        context.setCurrentSystemTimeMs(now / 1000);
        return new Message.Progress(0, 1, new InputProgress.Mark(now, now, Timing.NEVER));
    }
}
