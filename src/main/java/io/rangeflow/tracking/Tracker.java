package io.rangeflow.tracking;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.tracking.internal.Fleets;
import java.util.function.Consumer;

/**
 * Measurements in, positions out, for any number of fleets. Not thread-safe.
 *
 * <p>Each fleet's measurements should come in order of time, give or take 200 ms. A window's positions come out, on the
 * calling thread, once the fleet's ranges have moved that far past its end. The positions are those that the Kafka
 * topology gives for the same ranges.
 */
public final class Tracker {
    private final Fleets fleets;

    /** Every measurement that is accepted is used, is an exact duplicate of one that is, or goes to {@code rejections}. */
    public Tracker(TrackingOptions options, Consumer<Position> positions, Consumer<Rejection> rejections) {
        fleets = new Fleets(options, fleet -> positions::accept, rejections);
    }

    /**
     * Adds or moves an anchor, for every window that has not closed yet.
     *
     * @throws IllegalArgumentException if an id or a coordinate cannot be right, or a limit would be passed
     */
    public void putAnchor(Anchor anchor) {
        fleets.putAnchor(anchor);
    }

    /** From now on, the id names an ordinary node. */
    public void removeAnchor(String fleet, String id) {
        fleets.removeAnchor(fleet, id);
    }

    public void accept(Range range) {
        accept((Measurement) range);
    }

    /**
     * Takes a measurement of any kind. An {@link AnchorFix} moves no clock: it waits for the fleet's other measurements
     * to reach its time, so fixes may be given far ahead of those.
     */
    public void accept(Measurement measurement) {
        fleets.accept(measurement);
    }

    /** Closes every open window. Call it at the end of the input; ranges for later windows may still follow. */
    public void flush() {
        fleets.flush();
    }
}
