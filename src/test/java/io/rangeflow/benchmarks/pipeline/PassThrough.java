package io.rangeflow.benchmarks.pipeline;

import io.rangeflow.service.internal.ClientSettings;
import io.rangeflow.service.internal.ServiceConfig;
import java.util.concurrent.atomic.LongAdder;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.api.FixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorContext;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/**
 * The peer: each record is repartitioned, put in a logged store and written out, with the service's own Kafka
 * settings. It decodes nothing, and its store is in memory, so it shows what Kafka alone costs.
 */
final class PassThrough implements AutoCloseable {
    private static final String STORE = "latest";

    private final LongAdder passed = new LongAdder();
    private final KafkaStreams streams;

    PassThrough(ServiceConfig config) {
        StreamsBuilder builder = new StreamsBuilder();
        builder.addStateStore(
                Stores.keyValueStoreBuilder(Stores.inMemoryKeyValueStore(STORE), Serdes.String(), Serdes.ByteArray()));
        builder.stream(config.topics().ranges(), Consumed.with(Serdes.String(), Serdes.ByteArray()))
                .repartition(Repartitioned.with(Serdes.String(), Serdes.ByteArray()))
                .processValues(Keeper::new, STORE)
                .to(config.topics().positions(), Produced.with(Serdes.String(), Serdes.ByteArray()));
        streams = new KafkaStreams(builder.build(), ClientSettings.streams(config));
        streams.start();
    }

    boolean running() {
        return streams.state() == KafkaStreams.State.RUNNING;
    }

    long passed() {
        return passed.sum();
    }

    @Override
    public void close() {
        streams.close();
    }

    private final class Keeper implements FixedKeyProcessor<String, byte[], byte[]> {
        private FixedKeyProcessorContext<String, byte[]> context;
        private KeyValueStore<String, byte[]> store;

        @Override
        public void init(FixedKeyProcessorContext<String, byte[]> context) {
            this.context = context;
            store = context.getStateStore(STORE);
        }

        @Override
        public void process(FixedKeyRecord<String, byte[]> record) {
            store.put(record.key(), record.value());
            context.forward(record);
            passed.increment();
        }
    }
}
