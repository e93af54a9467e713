package io.rangeflow.streams.internal.shards;

import io.rangeflow.streams.internal.messages.ShardId;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/**
 * One kind of entry of one shard, in the trackers' store. A key is the kind, the length and the name of the
 * fleet, the shard, and then a suffix that the kind defines.
 */
public final class ShardStore {
    public static final String NAME = "rangeflow-state";
    static final byte[] NO_SUFFIX = {};

    enum Kind {
        /** The shard's clocks and counters. Every shard has one. */
        HEAD('H'),
        /** By id. */
        ANCHOR('A'),
        /** What the tracker's nodes share. */
        FLEET('F'),
        /** By id: the node's iterate and all else that the tracker knows of it. */
        NODE('N'),
        /** By window and serial number: ranges of a window that is still open, or that the journal has adopted. */
        RANGES('R'),
        /** By window and serial number: ranges that were tracked after the nodes were last saved. */
        JOURNAL('J'),
        /** By window and serial number: fixes of moving anchors that no window has taken yet. */
        FIXES('X'),
        /** By window, sender and piece: recent gossip. */
        GOSSIP('G'),
        /** By serial number: changes that wait for the tracker. */
        CHANGE('C'),
        /** By page: a save of many nodes, on its way to their entries. */
        SAVE('S'),
        /** There once that save is whole. */
        SEAL('Z');

        private final byte tag;

        Kind(char tag) {
            this.tag = (byte) tag;
        }
    }

    private final KeyValueStore<Bytes, byte[]> store;
    private final byte[] prefix;

    ShardStore(KeyValueStore<Bytes, byte[]> store, Kind kind, ShardId shard) {
        this.store = store;
        byte[] fleet = text(shard.fleet());
        prefix = ByteBuffer.allocate(1 + Short.BYTES + fleet.length + Short.BYTES)
                .put(kind.tag)
                .putShort((short) fleet.length)
                .put(fleet)
                .putShort((short) shard.index())
                .array();
    }

    /** On disk, so that a partition that runs hours ahead fills no heap. */
    public static StoreBuilder<KeyValueStore<Bytes, byte[]>> builder() {
        return Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(NAME), Serdes.Bytes(), Serdes.ByteArray());
    }

    /** The shards that have state in the store. */
    static List<ShardId> shards(KeyValueStore<Bytes, byte[]> store) {
        List<ShardId> shards = new ArrayList<>();
        Bytes from = Bytes.wrap(new byte[] {Kind.HEAD.tag});
        try (KeyValueIterator<Bytes, byte[]> heads = store.range(from, Bytes.wrap(new byte[] {Kind.HEAD.tag, -1}))) {
            heads.forEachRemaining(head -> {
                ByteBuffer key = ByteBuffer.wrap(head.key.get()).position(1);
                byte[] fleet = new byte[key.getShort()];
                key.get(fleet);
                shards.add(new ShardId(new String(fleet, StandardCharsets.UTF_8), key.getShort()));
            });
        }
        return shards;
    }

    static byte[] text(String id) {
        return id.getBytes(StandardCharsets.UTF_8);
    }

    /** A suffix that sorts by window, then by number. The sign bit is flipped, so that negative times come first. */
    static byte[] inWindow(long end, long number) {
        return ByteBuffer.allocate(2 * Long.BYTES)
                .putLong(end ^ Long.MIN_VALUE)
                .putLong(number)
                .array();
    }

    static long windowOf(byte[] suffix) {
        return ByteBuffer.wrap(suffix).getLong() ^ Long.MIN_VALUE;
    }

    byte @Nullable [] get(byte[] suffix) {
        return store.get(key(suffix));
    }

    void put(byte[] suffix, byte[] value) {
        store.put(key(suffix), value);
    }

    void delete(byte[] suffix) {
        // Unlike delete, this does not read the old value first.
        store.put(key(suffix), null);
    }

    /** Gives the suffix and the value of each entry. */
    void forEach(BiConsumer<byte[], byte[]> entries) {
        scan(key(NO_SUFFIX), afterAll(), entries);
    }

    /** The same for at most {@code count} entries, from the suffix {@code first}. Returns the next suffix, if any. */
    byte @Nullable [] forSome(byte[] first, int count, BiConsumer<byte[], byte[]> entries) {
        try (KeyValueIterator<Bytes, byte[]> found = store.range(key(first), afterAll())) {
            for (int given = 0; given < count && found.hasNext(); given++) {
                KeyValue<Bytes, byte[]> entry = found.next();
                entries.accept(suffix(entry.key), entry.value);
            }
            return found.hasNext() ? suffix(found.next().key) : null;
        }
    }

    void clear() {
        forEach((suffix, value) -> delete(suffix));
    }

    /** Gives the values of the windows {@code first} to {@code last}, in order. */
    void read(long first, long last, Consumer<byte[]> values) {
        scan(key(inWindow(first, 0)), key(inWindow(last, Long.MAX_VALUE)), (suffix, value) -> values.accept(value));
    }

    /** The same, and removes them. */
    void drain(long first, long last, Consumer<byte[]> values) {
        scan(key(inWindow(first, 0)), key(inWindow(last, Long.MAX_VALUE)), (suffix, value) -> {
            delete(suffix);
            values.accept(value);
        });
    }

    /** The first window after {@code time} that has an entry, or {@code otherwise}. */
    long firstWindowAfter(long time, long otherwise) {
        try (KeyValueIterator<Bytes, byte[]> entries = store.range(key(inWindow(time + 1, 0)), afterAll())) {
            return entries.hasNext() ? windowOf(suffix(entries.next().key)) : otherwise;
        }
    }

    private void scan(Bytes from, Bytes to, BiConsumer<byte[], byte[]> entries) {
        try (KeyValueIterator<Bytes, byte[]> found = store.range(from, to)) {
            while (found.hasNext()) {
                KeyValue<Bytes, byte[]> entry = found.next();
                entries.accept(suffix(entry.key), entry.value);
            }
        }
    }

    /** Neither UTF-8 nor a valid time starts with this byte. */
    private Bytes afterAll() {
        return key(new byte[] {(byte) 0xFF});
    }

    private Bytes key(byte[] suffix) {
        byte[] key = Arrays.copyOf(prefix, prefix.length + suffix.length);
        System.arraycopy(suffix, 0, key, prefix.length, suffix.length);
        return Bytes.wrap(key);
    }

    private byte[] suffix(Bytes key) {
        return Arrays.copyOfRange(key.get(), prefix.length, key.get().length);
    }
}
