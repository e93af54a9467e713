package io.rangeflow.tracking;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.tracking.internal.TrackedFleet;
import io.rangeflow.tracking.internal.input.Limits;
import io.rangeflow.tracking.internal.input.Validation;
import io.rangeflow.tracking.internal.state.Shard;
import io.rangeflow.tracking.internal.windows.FleetWindows;
import io.rangeflow.tracking.internal.windows.InputProgress;
import io.rangeflow.tracking.internal.windows.MemoryBuffer;
import io.rangeflow.tracking.internal.windows.Timing;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Measurements in, positions out, for any number of fleets. Not thread-safe.
 *
 * <p>Each fleet's measurements should come in order of time, give or take 200 ms. A window's positions come out, on the
 * calling thread, once the fleet's ranges have moved that far past its end. The positions are those that the Kafka
 * topology gives for the same ranges.
 */
public final class Tracker {
    private final TrackingOptions options;
    private final Consumer<Position> positions;
    private final Consumer<Rejection> rejections;
    private final Map<String, Fleet> fleets = new LinkedHashMap<>();
    private final InputProgress input = InputProgress.oneSequence();

    private record Fleet(TrackedFleet tracked, FleetWindows windows) {}

    /** Every measurement that is accepted is used, is an exact duplicate of one that is, or goes to {@code rejections}. */
    public Tracker(TrackingOptions options, Consumer<Position> positions, Consumer<Rejection> rejections) {
        this.options = options;
        this.positions = positions;
        this.rejections = rejections;
    }

    /**
     * Adds or moves an anchor, for every window that has not closed yet.
     *
     * @throws IllegalArgumentException if an id or a coordinate cannot be right, or a limit would be passed
     */
    public void putAnchor(Anchor anchor) {
        Validation.check(anchor);
        Fleet fleet = fleet(anchor.fleet());
        if (fleet == null) {
            throw new IllegalArgumentException(Limits.TOO_MANY_FLEETS);
        }
        fleet.tracked.putAnchor(anchor);
    }

    /** From now on, the id names an ordinary node. */
    public void removeAnchor(String fleet, String id) {
        Fleet known = fleets.get(fleet);
        if (known != null) {
            known.windows.dropFixes(id);
            known.tracked.removeAnchor(id);
        }
    }

    public void accept(Range range) {
        accept((Measurement) range);
    }

    /**
     * Takes a measurement of any kind. An {@link AnchorFix} moves no clock: it waits for the fleet's other measurements
     * to reach its time, so fixes may be given far ahead of those.
     */
    public void accept(Measurement measurement) {
        String problem = Validation.problem(measurement);
        if (problem != null) {
            rejections.accept(new Rejection(measurement, Rejection.Reason.INVALID, problem));
            return;
        }
        Fleet fleet = fleet(measurement.fleet());
        if (fleet == null) {
            rejections.accept(new Rejection(measurement, Rejection.Reason.LIMIT, Limits.TOO_MANY_FLEETS));
        } else if (fleet.windows.accept(measurement, 0, 0)) {
            fleet.windows.advance();
        }
    }

    /** Closes every open window. Call it at the end of the input; ranges for later windows may still follow. */
    public void flush() {
        fleets.values().forEach(fleet -> fleet.windows.flush());
    }

    private @Nullable Fleet fleet(String name) {
        Fleet fleet = fleets.get(name);
        if (fleet == null && fleets.size() < Limits.FLEETS) {
            TrackedFleet tracked = new TrackedFleet(name, options, Shard.WHOLE, positions, rejections);
            Timing timing = Timing.of(options.window(), Timing.DEFAULT_GRACE, Timing.DEFAULT_QUIET);
            fleet = new Fleet(
                    tracked,
                    new FleetWindows(
                            timing, input, new MemoryBuffer(rejections), new MemoryBuffer(rejections), tracked));
            fleets.put(name, fleet);
        }
        return fleet;
    }
}
