package io.rangeflow.tracking.internal;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Position;
import java.util.List;

/** Sees what one fleet's tracker is given, and what it makes of that. */
public interface FleetObserver {
    void position(Position position);

    /** After the window's positions: what was used, which may hold so many exact repeats. */
    default void tracked(long end, List<Measurement> used, int repeats) {}

    default void anchorPut(Anchor anchor) {}

    default void anchorRemoved(String id) {}

    /** The fleet's clock has gone back, and what was tracked is forgotten. */
    default void restarted() {}
}
