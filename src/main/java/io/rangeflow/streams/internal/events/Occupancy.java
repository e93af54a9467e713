package io.rangeflow.streams.internal.events;

import io.rangeflow.events.Event;
import io.rangeflow.streams.internal.messages.Format;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.avro.io.BinaryDecoder;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * That a node is in a zone. These have a store of their own, whose changelog any instance can follow to know who is where:
 * it is small, and unlike the events topic it keeps an entry however long ago the node came in.
 *
 * @param since when it entered, in microseconds on the fleet's clock; null if it has left
 */
public record Occupancy(
        String fleet, String zone, String node, @Nullable Long since) {
    static final String STORE = "rangeflow-occupancy";

    /** What follows the application id in the name of the changelog. */
    public static final String TOPIC_SUFFIX = "-" + STORE + "-changelog";

    /** From a record of the changelog. */
    public static Occupancy read(byte[] key, byte @Nullable [] value) {
        List<String> parts = StoreKeys.split(new String(key, StandardCharsets.UTF_8), 3);
        Long since = value == null ? null : Format.read(value, BinaryDecoder::readLong);
        return new Occupancy(parts.get(0), parts.get(1), parts.get(2), since);
    }

    static void record(Event event, KeyValueStore<String, byte[]> store) {
        if (event.zone() != null && event.node() != null) {
            store.put(
                    StoreKeys.join(event.fleet(), event.zone(), event.node()),
                    event.type() == Event.Type.ENTER ? Format.write(out -> out.writeLong(event.time())) : null);
        }
    }
}
