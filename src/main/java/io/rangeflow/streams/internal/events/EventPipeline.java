package io.rangeflow.streams.internal.events;

import io.rangeflow.events.Event;
import io.rangeflow.model.Position;
import io.rangeflow.streams.internal.records.Codecs;
import io.rangeflow.streams.internal.runtime.Observer;
import io.rangeflow.streams.internal.runtime.Settings;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * With one shard a fleet's positions are all in one task, and its events are committed with them. With more they are
 * first brought together, since two nodes that meet may be in different shards.
 */
public final class EventPipeline {
    /** What follows the application id in the name of the internal topic, which exists only with shards. */
    public static final String INTERNAL_TOPIC_SUFFIX = "-rangeflow-fleets-repartition";

    private EventPipeline() {}

    public static KStream<String, Event> addTo(
            StreamsBuilder builder,
            KStream<String, Position> positions,
            Settings tracking,
            EventSettings settings,
            Observer observer) {
        EventSettings.checkNames(tracking.topics(), settings.zones(), settings.events());
        AtomicLong zoneChanges = new AtomicLong();
        ZoneTable.addTo(builder, settings.zones(), zoneChanges);
        builder.addStateStore(store(Detection.STORE)).addStateStore(store(Occupancy.STORE));

        KStream<String, Position> byFleet = tracking.shards() == 1
                ? positions
                : positions
                        .selectKey((node, position) -> position.fleet(), Named.as("rangeflow-by-fleet"))
                        .repartition(Repartitioned.with(Serdes.String(), Sightings.serde())
                                .withName("rangeflow-fleets"));
        KStream<String, Event> events = byFleet.process(
                () -> new Detection(settings.rules(), tracking, zoneChanges, observer),
                Named.as("rangeflow-events"),
                Detection.STORE,
                Occupancy.STORE);
        Serde<Event> records =
                new Codecs(tracking, observer).forWriting(settings.serde().serializer(), EventRecords::toRecord);
        events.to(settings.events(), Produced.with(Serdes.String(), records));
        return events;
    }

    /** In memory, since all of it is on the heap anyway. So turning events on also leaves the state on disk as it is. */
    private static StoreBuilder<KeyValueStore<String, byte[]>> store(String name) {
        return Stores.keyValueStoreBuilder(Stores.inMemoryKeyValueStore(name), Serdes.String(), Serdes.ByteArray());
    }
}
