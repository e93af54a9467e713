package io.rangeflow.web;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Diagnostics;
import io.rangeflow.model.Position;
import io.rangeflow.model.Status;
import io.rangeflow.model.Times;
import io.rangeflow.model.internal.Cadence;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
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
     * @param lastFixed its latest position that had coordinates worth showing
     * @param version of the board when this was put
     * @param written when a tracker gave the position, in milliseconds on the wall clock
     */
    record Entry(
            Position position,
            @Nullable Diagnostics diagnostics,
            @Nullable Position lastFixed,
            long version,
            long written,
            Cadence cadence) {
        long overdueAt() {
            return written + cadence.timeout().toMillis();
        }

        /** A tracker cannot say that a node is lost once the whole fleet is silent, so the wall clock does. */
        private Entry asOf(long now) {
            if (now < overdueAt() || position.status() == Status.LOST) {
                return this;
            }
            Position lost = new Position(
                    position.fleet(), position.time(), position.node(), Status.LOST, SILENT, null, 0, List.of(), null);
            return new Entry(lost, diagnostics, lastFixed, version, written, cadence);
        }
    }

    /** How far a reader has followed the board: the last version and the last time that it saw. */
    record Cursor(long version, long time) {
        static final Cursor START = new Cursor(0, Long.MIN_VALUE);
    }

    record Changes(List<Entry> entries, Cursor next) {}

    private static final String SILENT = "no ranges are arriving";

    /** The tracker forgets a silent node after a day, and so does the board. */
    private static final Duration MEMORY = Duration.ofDays(1);

    /** Microseconds. A position this long after a device's latest fix was not on its way before that fix. */
    private static final long FIX_LASTS = 2 * Times.MICROS_PER_SECOND;

    /** Fixes add no anchors past this many. */
    private static final int MOST_ANCHORS = 1_000_000;

    /** Microseconds. It takes the tracker less to find a node faulty. */
    private static final long PASSING_DOUBT = 5_000_000;

    private record Key(String fleet, String id) {}

    private static final Comparator<Key> ORDER =
            Comparator.comparing(Key::fleet).thenComparing(Key::id);

    private final LongSupplier clock;

    /** In the order in which they were last put. */
    private final Map<Key, Entry> nodes = new LinkedHashMap<>();

    private final Map<Key, Anchor> anchors = new TreeMap<>(ORDER);

    /** For each anchor that moves, the time of its latest fix. */
    private final Map<Key, Long> fixedAt = new HashMap<>();

    private final Map<String, Integer> devicesByFleet = new TreeMap<>();
    private long version;
    private long anchorsVersion;
    private long lastOverdueAt = Long.MIN_VALUE;

    public Board() {
        this(System::currentTimeMillis);
    }

    Board(LongSupplier clock) {
        this.clock = clock;
    }

    /** Puts a position that is new. */
    public void put(Position position) {
        put(position, clock.getAsLong());
    }

    /** Puts a position that a tracker gave at this time, in milliseconds on the wall clock. */
    public synchronized void put(Position position, long written) {
        Key key = new Key(position.fleet(), position.node());
        if (!fixedAt.isEmpty() && position.time() - FIX_LASTS > fixedAt.getOrDefault(key, Long.MAX_VALUE)) {
            removeAnchor(key.fleet(), key.id());
        }
        if (anchors.containsKey(key)) {
            // It was taken for a node until it was placed, and positions from that time may still come.
            return;
        }
        Entry before = nodes.remove(key);
        if (before == null) {
            count(key, 1);
        }
        Diagnostics diagnostics =
                position.diagnostics() != null || before == null ? position.diagnostics() : before.diagnostics();
        Position lastFixed = lastFixed(before == null ? null : before.lastFixed(), position);
        Cadence cadence = before == null ? Cadence.UNKNOWN : before.cadence();
        long now = clock.getAsLong();
        Entry entry = new Entry(
                position,
                diagnostics,
                lastFixed,
                ++version,
                Math.min(written, now),
                position.rangesUsed() > 0 ? cadence.heardAt(position.time()) : cadence);
        nodes.put(key, entry);
        lastOverdueAt = Math.max(lastOverdueAt, entry.overdueAt());
        forgetBefore(now - MEMORY.toMillis());
    }

    /** Puts an anchor that moves. If its fixes stop and it is tracked as a node, that takes its place. */
    public synchronized void putFix(AnchorFix fix) {
        Key key = new Key(fix.fleet(), fix.node());
        Entry tracked = nodes.get(key);
        if ((tracked == null || tracked.position().time() <= fix.time() + FIX_LASTS)
                && (anchors.size() < MOST_ANCHORS || anchors.containsKey(key))) {
            putAnchor(fix.anchor());
            fixedAt.put(key, fix.time());
        }
    }

    public synchronized void putAnchor(Anchor anchor) {
        Key key = new Key(anchor.fleet(), anchor.id());
        fixedAt.remove(key);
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
        fixedAt.remove(key);
        if (anchors.remove(key) != null) {
            count(key, -1);
            anchorsVersion++;
        }
    }

    /** Oldest first; of all fleets if {@code fleet} is null. */
    List<Entry> entries(@Nullable String fleet) {
        return changes(fleet, Cursor.START).entries();
    }

    /** The same, but only those that were put or became overdue after {@code since}. */
    Changes changes(@Nullable String fleet, Cursor since) {
        List<Entry> entries;
        Cursor next;
        synchronized (this) {
            next = new Cursor(version, clock.getAsLong());
            entries = version > since.version() || lastOverdueAt > since.time()
                    ? new ArrayList<>(nodes.values())
                    : List.of();
        }
        List<Entry> changed = entries.stream()
                .filter(entry -> fleet == null || fleet.equals(entry.position().fleet()))
                .filter(entry -> entry.version() > since.version()
                        || (entry.overdueAt() > since.time() && entry.overdueAt() <= next.time()))
                .map(entry -> entry.asOf(next.time()))
                .toList();
        return new Changes(changed, next);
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

    /** Seconds since a tracker gave the position. */
    double age(Entry entry) {
        return (clock.getAsLong() - entry.written()) / 1e3;
    }

    boolean isOverdue(Entry entry) {
        return clock.getAsLong() >= entry.overdueAt();
    }

    /** A node that is breaking has a moment of wild guesses, which are not where it was last seen. */
    private static @Nullable Position lastFixed(@Nullable Position before, Position latest) {
        boolean isPassingDoubt = latest.status() == Status.AMBIGUOUS
                && before != null
                && before.status() == Status.GOOD
                && Math.abs(latest.time() - before.time()) < PASSING_DOUBT;
        return latest.fix() == null || isPassingDoubt ? before : latest;
    }

    private void forgetBefore(long time) {
        Iterator<Map.Entry<Key, Entry>> oldestFirst = nodes.entrySet().iterator();
        while (oldestFirst.hasNext()) {
            Map.Entry<Key, Entry> node = oldestFirst.next();
            if (node.getValue().written() >= time) {
                return;
            }
            count(node.getKey(), -1);
            oldestFirst.remove();
        }
    }

    private void count(Key key, int change) {
        devicesByFleet.merge(key.fleet(), change, (had, more) -> had + more == 0 ? null : had + more);
    }
}
