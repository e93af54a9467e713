package io.rangeflow.streams.internal.shards;

import io.rangeflow.streams.internal.messages.Format;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * The number of shards that a task was first run with. Both ends of the repartition check it: an intake task may start
 * long before any tracker has restored its store, and must not deal ranges into shards that will be refused.
 */
public final class ShardCount {
    /** The intake's store. */
    public static final String STORE = "rangeflow-layout";

    private static final Bytes KEY = Bytes.wrap(new byte[] {'L'});

    private final KeyValueStore<Bytes, byte[]> store;
    private final int shards;
    private boolean stored;

    /** Throws {@link IllegalStateException} if the store was written with another number. */
    public ShardCount(KeyValueStore<Bytes, byte[]> store, int shards) {
        this.store = store;
        this.shards = shards;
        byte[] value = store.get(KEY);
        stored = value != null;
        int before = value == null ? shards : Format.read(value, in -> in.readInt());
        if (before != shards) {
            throw new IllegalStateException("the stored state has " + before + " shard(s) a fleet, and cannot be dealt"
                    + " into " + shards + "; go back to --shards " + before + ", or start afresh under a new"
                    + " application.id (see \"Changing the number of shards\" in docs/sharding.md)");
        }
    }

    public static StoreBuilder<KeyValueStore<Bytes, byte[]>> builder() {
        return Stores.keyValueStoreBuilder(Stores.inMemoryKeyValueStore(STORE), Serdes.Bytes(), Serdes.ByteArray());
    }

    /** Writes the number if the store is new. A processor may not write during {@code init}. */
    public void keep() {
        if (!stored) {
            store.put(KEY, Format.write(out -> out.writeInt(shards)));
            stored = true;
        }
    }
}
