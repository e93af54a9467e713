package io.rangeflow.tracking.internal.windows;

import io.rangeflow.model.Measurement;
import io.rangeflow.tracking.Rejection;
import io.rangeflow.tracking.internal.input.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Open windows on the heap. One ordered sequence keeps only a few of them open. */
public final class MemoryBuffer implements WindowBuffer {
    private final NavigableMap<Long, List<Measurement>> windows = new TreeMap<>();
    private final Consumer<Rejection> rejections;

    // Nearly every range goes where the one before it went.
    private long latestEnd = Timing.NEVER;
    private List<Measurement> latest = List.of();

    public MemoryBuffer(Consumer<Rejection> rejections) {
        this.rejections = rejections;
    }

    @Override
    public void add(long end, Measurement measurement) {
        if (end != latestEnd) {
            latestEnd = end;
            latest = windows.computeIfAbsent(end, unused -> new ArrayList<>());
        }
        if (latest.size() < Limits.RANGES_PER_WINDOW) {
            latest.add(measurement);
        } else {
            rejections.accept(Limits.windowFull(measurement));
        }
    }

    @Override
    public long firstAfter(long time) {
        Long end = windows.higherKey(time);
        return end == null ? Timing.FOREVER : end;
    }

    @Override
    public List<Measurement> take(long end) {
        latestEnd = Timing.NEVER;
        latest = List.of();
        return Objects.requireNonNull(windows.remove(end));
    }
}
