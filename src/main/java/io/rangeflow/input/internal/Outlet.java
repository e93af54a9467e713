package io.rangeflow.input.internal;

import io.rangeflow.logs.RangeDecoder.Refusal;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Measurement;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where live input goes. Each method returns once all is stored, and otherwise throws, saying why. */
public interface Outlet {
    /** What one message held, and the name of where it came from. */
    record Parcel(String source, List<Measurement> measurements, List<Refusal> refusals) {}

    /** Past the {@code patience} it throws, though the parcels may yet be stored. */
    void store(List<Parcel> parcels, Duration patience) throws IOException;

    /** Why it takes no measurements but ranges; null if it takes all, or cannot tell just now. */
    @Nullable
    String whyRangesOnly();

    void place(List<Anchor> anchors) throws IOException;

    void remove(String fleet, String anchor) throws IOException;
}
