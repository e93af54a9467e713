package io.rangeflow.web;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Diagnostics;
import io.rangeflow.model.Position;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The latest position of every node, and the anchors. Writers only ever replace an entry and readers only copy entries
 * out, so no reader, however slow, holds up the tracking or makes anything pile up.
 */
public final class Board {
    /**
     * What is known of one node.
     *
     * @param diagnostics the latest that any of its positions carried
     * @param lastFixed its latest position that had coordinates
     * @param version of the board when this was put
     * @param received on the board's clock, in nanoseconds
     */
    record Entry(
            Position position,
            @Nullable Diagnostics diagnostics,
            @Nullable Position lastFixed,
            long version,
            long received) {}

    /** The tracker forgets a silent node after a day, and so does the board. */
    private static final Duration MEMORY = Duration.ofDays(1);

    private record Key(String fleet, String id) {}

    private static final Comparator<Key> ORDER =
            Comparator.comparing(Key::fleet).thenComparing(Key::id);

    private final LongSupplier clock;

    /** In the order in which they were last put. */
    private final Map<Key, Entry> nodes = new LinkedHashMap<>();

    private final Map<Key, Anchor> anchors = new TreeMap<>(ORDER);
    private final Map<String, Integer> devicesByFleet = new TreeMap<>();
    private long version;
    private long anchorsVersion;

    public Board() {
        this(System::nanoTime);
    }

    Board(LongSupplier clock) {
        this.clock = clock;
    }

    public synchronized void put(Position position) {
        Key key = new Key(position.fleet(), position.node());
        Entry before = nodes.remove(key);
        if (before == null) {
            count(key, 1);
        }
        Diagnostics diagnostics =
                position.diagnostics() != null || before == null ? position.diagnostics() : before.diagnostics();
        Position lastFixed = position.fix() != null ? position : before == null ? null : before.lastFixed();
        long now = clock.getAsLong();
        nodes.put(key, new Entry(position, diagnostics, lastFixed, ++version, now));
        forgetBefore(now - MEMORY.toNanos());
    }

    public synchronized void putAnchor(Anchor anchor) {
        Key key = new Key(anchor.fleet(), anchor.id());
        if (anchors.put(key, anchor) == null) {
            count(key, 1);
        }
        if (nodes.remove(key) != null) {
            count(key, -1);
        }
        anchorsVersion++;
    }

    public synchronized void removeAnchor(String fleet, String id) {
        Key key = new Key(fleet, id);
        if (anchors.remove(key) != null) {
            count(key, -1);
            anchorsVersion++;
        }
    }

    /** The entries put after {@code since}, oldest first; of all fleets if {@code fleet} is null. */
    List<Entry> entries(@Nullable String fleet, long since) {
        List<Entry> entries;
        synchronized (this) {
            entries = version > since ? new ArrayList<>(nodes.values()) : new ArrayList<>();
        }
        entries.removeIf(entry -> entry.version() <= since
                || (fleet != null && !fleet.equals(entry.position().fleet())));
        return entries;
    }

    synchronized List<Anchor> anchors(@Nullable String fleet) {
        return anchors.values().stream()
                .filter(anchor -> fleet == null || fleet.equals(anchor.fleet()))
                .toList();
    }

    synchronized long anchorsVersion() {
        return anchorsVersion;
    }

    synchronized List<String> fleets() {
        return List.copyOf(devicesByFleet.keySet());
    }

    /** Seconds since the entry was put. */
    double age(Entry entry) {
        return (clock.getAsLong() - entry.received()) / 1e9;
    }

    private void forgetBefore(long time) {
        Iterator<Map.Entry<Key, Entry>> oldestFirst = nodes.entrySet().iterator();
        for (Map.Entry<Key, Entry> node = oldestFirst.next();
                node.getValue().received() - time < 0;
                node = oldestFirst.next()) {
            count(node.getKey(), -1);
            oldestFirst.remove();
        }
    }

    private void count(Key key, int change) {
        devicesByFleet.merge(key.fleet(), change, (had, more) -> had + more == 0 ? null : had + more);
    }
}
