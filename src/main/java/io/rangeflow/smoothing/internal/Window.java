package io.rangeflow.smoothing.internal;

import io.rangeflow.model.Measurement;
import io.rangeflow.model.Position;
import java.util.List;

/** One closed window: what was measured in it, in order of time, and the positions that the tracker gave meanwhile. */
record Window(long end, List<Measurement> measured, List<Position> live) {
    /** A position and all that is worked out for it takes about as much memory as so many measurements do. */
    private static final int POSITION_WEIGHT = 5;

    long weight() {
        return measured.size() + (long) POSITION_WEIGHT * live.size();
    }
}
