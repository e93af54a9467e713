package io.rangeflow.streams.internal.shards;

import static io.rangeflow.tracking.internal.windows.Timing.FOREVER;
import static io.rangeflow.tracking.internal.windows.Timing.NEVER;

import io.rangeflow.model.Measurement;
import io.rangeflow.streams.internal.messages.MeasurementBatch;
import io.rangeflow.streams.internal.messages.ShardId;
import io.rangeflow.streams.internal.shards.ShardStore.Kind;
import io.rangeflow.tracking.internal.windows.Timing;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The windows that a tracker has tracked since it was last saved. A node's state is many times the size of its
 * ranges in a window, and the tracker is deterministic, so it is cheaper to keep the ranges and track them again after
 * a restart than to save every node every window.
 *
 * <p>Ranges that were stored while their window was open are not written again. The journal adopts those entries.
 */
final class Journal {
    /** Microseconds of event time after which the tracker should be saved instead, which bounds what is redone. */
    static final long SPAN = 2_000_000;

    /** Fewer ranges than this are so soon redone that they may gather for a {@link #LONG_SPAN}. */
    private static final int FEW_RANGES = 10_000;

    private static final long LONG_SPAN = 5 * SPAN;

    /** The number of the empty entry which says that a window has adopted entries. Its own batches count from 0. */
    private static final long ADOPTION = Long.MAX_VALUE;

    /** The first number for adopted batches that are moved among the journal's own. */
    private static final long MOVED = 1L << Integer.SIZE;

    private final String fleet;
    private final ShardStore store;
    private final ShardStore buffered;
    private final boolean mayRunLong;
    private final Map<Long, List<Measurement>> unwritten = new LinkedHashMap<>();
    private final NavigableSet<Long> adopted = new TreeSet<>();
    private long first = NEVER;
    private long last = NEVER;
    private long count;

    /** @param mayRunLong false if redoing a window takes gossip, which is kept for little more than a {@link #SPAN} */
    Journal(KeyValueStore<Bytes, byte[]> all, ShardId id, boolean mayRunLong) {
        fleet = id.fleet();
        store = new ShardStore(all, Kind.JOURNAL, id);
        buffered = new ShardStore(all, Kind.RANGES, id);
        this.mayRunLong = mayRunLong;
    }

    /** @param stored how many of the first ranges are in the {@link StoreBuffer}'s entries for this window */
    void add(long end, List<Measurement> measured, int stored) {
        note(end);
        unwritten.put(end, measured.subList(stored, measured.size()));
        count += measured.size();
        if (stored > 0) {
            adopted.add(end);
        }
    }

    boolean isEmpty() {
        return first == NEVER;
    }

    /** Whether it is time to save the tracker and {@link #clear} this. */
    boolean isFull() {
        return last - first >= (mayRunLong && count < FEW_RANGES ? LONG_SPAN : SPAN);
    }

    /** The last window with adopted entries, or {@link Timing#NEVER}. No open window is before it. */
    long lastAdopted() {
        return adopted.isEmpty() ? NEVER : adopted.last();
    }

    void write() {
        unwritten.forEach((end, measured) -> {
            if (adopted.contains(end)) {
                store.put(ShardStore.inWindow(end, ADOPTION), new byte[0]);
            }
            MeasurementBatch batch = new MeasurementBatch();
            for (int i = 0; i < measured.size(); i++) {
                batch.add(measured.get(i));
                if (batch.isFull() || i == measured.size() - 1) {
                    store.put(ShardStore.inWindow(end, i), batch.encode());
                    batch = new MeasurementBatch();
                }
            }
        });
        unwritten.clear();
    }

    /** Moves the adopted entries out of the buffer's way, for a clock that goes back and may open their windows again. */
    void vacateBuffer() {
        for (long end : adopted) {
            List<byte[]> batches = new ArrayList<>();
            buffered.drain(end, end, batches::add);
            for (int i = 0; i < batches.size(); i++) {
                store.put(ShardStore.inWindow(end, MOVED + i), batches.get(i));
            }
            store.delete(ShardStore.inWindow(end, ADOPTION));
        }
        adopted.clear();
    }

    void clear() {
        if (!isEmpty()) {
            store.drain(first, last, batch -> {});
        }
        if (!adopted.isEmpty()) {
            buffered.drain(adopted.first(), adopted.last(), batch -> {});
        }
        unwritten.clear();
        adopted.clear();
        first = NEVER;
        last = NEVER;
        count = 0;
    }

    /** Takes up the stored journal, and returns its windows in order. */
    List<Long> resume() {
        List<Long> windows = new ArrayList<>();
        for (long end = store.firstWindowAfter(NEVER, FOREVER);
                end != FOREVER;
                end = store.firstWindowAfter(end, FOREVER)) {
            note(end);
            windows.add(end);
            if (store.get(ShardStore.inWindow(end, ADOPTION)) != null) {
                adopted.add(end);
            }
        }
        return windows;
    }

    /** The ranges of a window that was resumed. */
    List<Measurement> read(long end) {
        List<Measurement> measured = new ArrayList<>();
        if (adopted.contains(end)) {
            buffered.read(end, end, batch -> MeasurementBatch.decode(fleet, batch, measured::add));
        }
        store.read(end, end, batch -> {
            if (batch.length > 0) {
                MeasurementBatch.decode(fleet, batch, measured::add);
            }
        });
        count += measured.size();
        return measured;
    }

    private void note(long end) {
        first = isEmpty() ? end : first;
        last = end;
    }
}
