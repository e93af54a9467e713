package io.rangeflow.smoothing;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Position;
import io.rangeflow.smoothing.internal.PendingWindows;
import io.rangeflow.tracking.Estimator;
import io.rangeflow.tracking.Rejection;
import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.tracking.internal.Fleets;
import java.util.function.Consumer;

/**
 * A {@code Tracker} for a recorded log, whose positions also use what was measured after them. Not thread-safe.
 *
 * <p>It takes and rejects just what a tracker does. Positions come out on the calling thread a stretch of the log at a
 * time, each fleet's in order of time, and the last of them in {@link #flush}. It holds under 1 GB, however long the log.
 */
public final class Smoother {
    private final PendingWindows backlog;
    private final Fleets fleets;

    public Smoother(TrackingOptions options, Consumer<Position> positions, Consumer<Rejection> rejections) {
        this(options, positions, position -> {}, rejections);
    }

    /**
     * @param live also gets the positions that a tracker gives, as a tracker would give them
     * @throws IllegalArgumentException if the options ask for the relaxation, which has no motion to smooth by
     */
    public Smoother(
            TrackingOptions options,
            Consumer<Position> positions,
            Consumer<Position> live,
            Consumer<Rejection> rejections) {
        if (options.estimator() == Estimator.RELAXATION) {
            throw new IllegalArgumentException("the relaxation has no model of motion to smooth by; use the tracker");
        }
        backlog = new PendingWindows(options, positions, live);
        fleets = new Fleets(options, backlog::open, rejections);
    }

    /**
     * Adds or moves an anchor, for every window that has not closed yet. Nothing is smoothed across a move.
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

    public void accept(Measurement measurement) {
        fleets.accept(measurement);
    }

    /** Smooths what is left. Call it at the end of the log. */
    public void flush() {
        fleets.flush();
        backlog.flush();
    }
}
