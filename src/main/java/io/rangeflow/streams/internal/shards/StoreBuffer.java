package io.rangeflow.streams.internal.shards;

import io.rangeflow.model.Measurement;
import io.rangeflow.streams.internal.messages.MeasurementBatch;
import io.rangeflow.tracking.Rejection;
import io.rangeflow.tracking.internal.input.Limits;
import io.rangeflow.tracking.internal.windows.Timing;
import io.rangeflow.tracking.internal.windows.WindowBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Open windows in the store. Ranges stay on the heap only until {@link #save}, so those whose window closes at once
 * are never written. The entries of a window that is taken stay, for the {@link Journal} to adopt.
 */
final class StoreBuffer implements WindowBuffer {
    private final String fleet;
    private final ShardStore store;
    private final Consumer<Rejection> rejections;
    private final NavigableMap<Long, MeasurementBatch> unsaved = new TreeMap<>();
    private long serial;

    /** The first window in the store. Knowing it saves a seek on every question, over every deleted entry. */
    private long firstStored = Timing.FOREVER;

    private int leftInStore;

    StoreBuffer(String fleet, ShardStore store, Consumer<Rejection> rejections) {
        this.fleet = fleet;
        this.store = store;
        this.rejections = rejections;
    }

    @Override
    public void add(long end, Measurement measurement) {
        unsaved.computeIfAbsent(end, unused -> new MeasurementBatch()).add(measurement);
    }

    @Override
    public long firstAfter(long time) {
        long stored = time < firstStored ? firstStored : store.firstWindowAfter(time, Timing.FOREVER);
        Long inMemory = unsaved.higherKey(time);
        return inMemory == null ? stored : Math.min(stored, inMemory);
    }

    @Override
    public List<Measurement> take(long end) {
        List<Measurement> measured = new ArrayList<>();
        Consumer<Measurement> upToLimit = measurement -> {
            if (measured.size() < Limits.RANGES_PER_WINDOW) {
                measured.add(measurement);
            } else {
                rejections.accept(Limits.windowFull(measurement));
            }
        };
        if (end >= firstStored) {
            store.read(end, end, batch -> MeasurementBatch.decode(fleet, batch, upToLimit));
        }
        leftInStore = measured.size();
        if (end == firstStored) {
            firstStored = store.firstWindowAfter(end, Timing.FOREVER);
        }
        MeasurementBatch batch = unsaved.remove(end);
        if (batch != null) {
            batch.measurements().forEach(upToLimit);
        }
        if (measured.size() == Limits.RANGES_PER_WINDOW) {
            discard(end);
        }
        return measured;
    }

    @Override
    public void discard(long end) {
        store.drain(end, end, batch -> {});
        leftInStore = 0;
    }

    /** How many of the first ranges of the window last taken are still in the store. */
    int leftInStore() {
        return leftInStore;
    }

    boolean hasUnsaved() {
        return !unsaved.isEmpty();
    }

    /** Writes what was added, and returns the serial number to {@link #resumeAt} after a restart. */
    long save() {
        unsaved.forEach((end, batch) -> {
            store.put(ShardStore.inWindow(end, serial++), batch.encode());
            firstStored = Math.min(firstStored, end);
        });
        unsaved.clear();
        return serial;
    }

    /** @param adopted the entries up to this window are the journal's */
    void resumeAt(long savedSerial, long adopted) {
        firstStored = store.firstWindowAfter(adopted, Timing.FOREVER);
        serial = savedSerial;
    }
}
