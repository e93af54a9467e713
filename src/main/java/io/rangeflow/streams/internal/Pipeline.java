package io.rangeflow.streams.internal;

import io.rangeflow.avro.RejectRecord;
import io.rangeflow.model.Position;
import io.rangeflow.streams.Topics;
import io.rangeflow.streams.internal.intake.BeforeCommit;
import io.rangeflow.streams.internal.intake.EndOffsets;
import io.rangeflow.streams.internal.intake.Intake;
import io.rangeflow.streams.internal.messages.Message;
import io.rangeflow.streams.internal.messages.MessageSerde;
import io.rangeflow.streams.internal.messages.ShardPartitioner;
import io.rangeflow.streams.internal.records.Codecs;
import io.rangeflow.streams.internal.runtime.Observer;
import io.rangeflow.streams.internal.runtime.Settings;
import io.rangeflow.streams.internal.shards.ShardCount;
import io.rangeflow.streams.internal.shards.ShardStore;
import io.rangeflow.streams.internal.shards.Tracking;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.processor.api.ContextualFixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;

/**
 * The topology. Each operator of the DSL but a named processor takes a number from the builder, and the host
 * application's unnamed stores are called after the numbers that follow. So how many are taken here must never change.
 */
public final class Pipeline {
    /** What follows the application id in the name of the internal topic. */
    public static final String INTERNAL_TOPIC_SUFFIX = "-rangeflow-shards-repartition";

    /** Event time is in the values. Streams would drop a record with a negative stamp, and say nothing. */
    private static final TimestampExtractor ANY_STAMP = (record, previous) -> Math.max(record.timestamp(), 0);

    private Pipeline() {}

    public static KStream<String, Position> addTo(StreamsBuilder builder, Settings settings, Observer observer) {
        Topics topics = settings.topics();
        Codecs codecs = new Codecs(settings, observer);
        EndOffsets ends = new EndOffsets(settings, observer);
        Serde<String> text = Serdes.String();
        Serde<Message> messages = new MessageSerde();
        builder.addStateStore(ShardCount.builder()).addStateStore(ShardStore.builder());

        // Read as bytes, so that a record that cannot be decoded needs no handler in the application's configuration.
        Consumed<BeforeCommit.Key, byte[]> raw = consumed(BeforeCommit.Key.serde(), Serdes.ByteArray());
        KStream<String, Object> read = BeforeCommit.signalled(builder.stream(settings.measuredTopics(), raw)
                        .merge(builder.stream(topics.anchors(), fromTheStart(raw))))
                .process(() -> new Intake(settings, codecs, ends, observer), named("intake"), ShardCount.STORE);

        KStream<String, Message> byShard = only(Message.class, read, "messages")
                .repartition(Repartitioned.with(text, messages)
                        .withName("rangeflow-shards")
                        .withStreamPartitioner(new ShardPartitioner()));
        if (settings.shards() > 1) {
            byShard = byShard.merge(builder.stream(topics.gossip(), consumed(text, messages)));
        }

        KStream<String, Object> tracked =
                byShard.process(() -> new Tracking(settings, observer), named("tracking"), ShardStore.NAME);

        if (settings.shards() > 1) {
            only(Message.class, tracked.filter((key, value) -> value instanceof Message), "gossip")
                    .to(topics.gossip(), Produced.with(text, messages, new ShardPartitioner()));
        }
        only(RejectRecord.class, read, "unread").to(topics.rejects(), Produced.with(text, codecs.rejects()));
        only(RejectRecord.class, tracked, "untracked").to(topics.rejects(), Produced.with(text, codecs.rejects()));
        KStream<String, Position> positions = only(Position.class, tracked, "positions");
        positions.to(topics.positions(), Produced.with(text, codecs.positions()));
        return positions;
    }

    private static <K, V> Consumed<K, V> consumed(Serde<K> keys, Serde<V> values) {
        return Consumed.with(keys, values).withTimestampExtractor(ANY_STAMP);
    }

    private static Named named(String name) {
        return Named.as("rangeflow-" + name);
    }

    @SuppressWarnings("deprecation") // its replacement is not in Streams 3.9
    private static <K, V> Consumed<K, V> fromTheStart(Consumed<K, V> consumed) {
        return consumed.withOffsetResetPolicy(Topology.AutoOffsetReset.EARLIEST);
    }

    private static <T> KStream<String, T> only(Class<T> type, KStream<String, Object> mixed, String name) {
        return mixed.processValues(() -> new Only<>(type), named(name));
    }

    private static final class Only<T> extends ContextualFixedKeyProcessor<String, Object, T> {
        private final Class<T> type;

        Only(Class<T> type) {
            this.type = type;
        }

        @Override
        public void process(FixedKeyRecord<String, Object> record) {
            if (type.isInstance(record.value())) {
                context().forward(record.withValue(type.cast(record.value())));
            }
        }
    }
}
