package io.rangeflow.input.internal;

import io.rangeflow.logs.RangeDecoder.Refusal;
import io.rangeflow.logs.ReadOptions;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Range;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** Keeps what it is given, or fails while it is told to. */
public final class MemoryOutlet implements Outlet {
    public final List<Range> ranges = new CopyOnWriteArrayList<>();
    public final List<Measurement> others = new CopyOnWriteArrayList<>();
    public final List<Refusal> refusals = new CopyOnWriteArrayList<>();
    public final List<Anchor> anchors = new CopyOnWriteArrayList<>();
    public volatile boolean away;
    public volatile @Nullable String rangesOnly;

    public InputSettings settings(int limit, KnownAnchors known) {
        return new InputSettings(ReadOptions.defaults(), limit, "", known, this);
    }

    @Override
    public void store(List<Parcel> parcels, Duration patience) throws IOException {
        if (away) {
            throw new IOException("the broker is away");
        }
        for (Parcel parcel : parcels) {
            ranges.addAll(parcel.measurements().stream()
                    .filter(Range.class::isInstance)
                    .map(Range.class::cast)
                    .toList());
            others.addAll(parcel.measurements().stream()
                    .filter(other -> !(other instanceof Range))
                    .toList());
            refusals.addAll(parcel.refusals());
        }
    }

    @Override
    public @Nullable String whyRangesOnly() {
        return rangesOnly;
    }

    @Override
    public void place(List<Anchor> placed) {
        anchors.addAll(placed);
    }

    @Override
    public void remove(String fleet, String id) {
        anchors.removeIf(anchor -> anchor.fleet().equals(fleet) && anchor.id().equals(id));
    }
}
