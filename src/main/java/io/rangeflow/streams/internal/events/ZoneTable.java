package io.rangeflow.streams.internal.events;

import io.rangeflow.events.Zone;
import io.rangeflow.events.internal.ZoneCatalog;
import io.rangeflow.events.internal.ZoneIndex;
import io.rangeflow.events.internal.ZoneJson;
import io.rangeflow.model.internal.FleetKey;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One task's view of the zones topic. That is a global store, which Streams fills before it processes any record, so a
 * backlog meets all the zones that were there at the start.
 */
public final class ZoneTable {
    private static final Logger LOG = LoggerFactory.getLogger(ZoneTable.class);
    private static final String STORE = "rangeflow-zones";

    private final KeyValueStore<String, byte[]> store;
    private final AtomicLong changes;
    private final ZoneCatalog catalog = new ZoneCatalog();
    private Map<String, byte[]> loaded = Map.of();
    private long changesSeen = -1;

    ZoneTable(ProcessingContext context, AtomicLong changes) {
        store = context.getStateStore(STORE);
        this.changes = changes;
    }

    /** @param changes counts the records that the store takes, since a store cannot be asked whether it has changed */
    static void addTo(StreamsBuilder builder, String topic, AtomicLong changes) {
        builder.addGlobalStore(
                Stores.keyValueStoreBuilder(Stores.inMemoryKeyValueStore(STORE), Serdes.String(), Serdes.ByteArray()),
                topic,
                Consumed.with(Serdes.String(), Serdes.ByteArray())
                        .withName(STORE)
                        .withTimestampExtractor((record, previous) -> Math.max(record.timestamp(), 0)),
                () -> new Updater(topic, changes));
    }

    /**
     * The zone of a record, or null if the record removes it.
     *
     * @throws IllegalArgumentException if the record cannot be right
     */
    public static @Nullable Zone read(FleetKey key, byte @Nullable [] value) {
        return value == null ? null : ZoneJson.zone(value, key);
    }

    ZoneIndex of(String fleet) {
        long count = changes.get();
        if (count != changesSeen) {
            changesSeen = count;
            reload();
        }
        return catalog.of(fleet);
    }

    private void reload() {
        Map<String, byte[]> stored = new HashMap<>();
        try (KeyValueIterator<String, byte[]> all = store.all()) {
            all.forEachRemaining(entry -> stored.put(entry.key, entry.value));
        }
        stored.values().removeIf(Objects::isNull);
        loaded.keySet().stream()
                .filter(key -> !stored.containsKey(key))
                .map(FleetKey::parse)
                .forEach(key -> catalog.remove(key.fleet(), key.id()));
        stored.forEach((key, value) -> {
            if (!Arrays.equals(value, loaded.get(key))) {
                catalog.put(ZoneJson.zone(value, FleetKey.parse(key)));
            }
        });
        loaded = stored;
    }

    /** Lets only sound zones into the store, each under the one spelling of its key. */
    private static final class Updater extends ContextualProcessor<String, byte[], Void, Void> {
        private final String topic;
        private final AtomicLong changes;

        Updater(String topic, AtomicLong changes) {
            this.topic = topic;
            this.changes = changes;
        }

        @Override
        public void process(Record<String, byte[]> record) {
            try {
                if (record.key() == null) {
                    throw new IllegalArgumentException("it has no key, which must be the zone's name, or FLEET/NAME");
                }
                FleetKey key = FleetKey.parse(record.key());
                read(key, record.value());
                context().<KeyValueStore<String, byte[]>>getStateStore(STORE).put(key.text(), record.value());
                changes.incrementAndGet();
            } catch (IllegalArgumentException problem) {
                LOG.warn("A record of the topic {} is ignored: {}", topic, problem.getMessage());
            }
        }
    }
}
