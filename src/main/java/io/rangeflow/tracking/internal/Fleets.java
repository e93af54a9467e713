package io.rangeflow.tracking.internal;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Measurement;
import io.rangeflow.tracking.Rejection;
import io.rangeflow.tracking.TrackingOptions;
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
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Any number of fleets in memory, each with its windows and its tracker. {@code Tracker} describes the methods. */
public final class Fleets {
    private final TrackingOptions options;
    private final Function<String, FleetObserver> observers;
    private final Consumer<Rejection> rejections;
    private final Map<String, Fleet> fleets = new LinkedHashMap<>();
    private final InputProgress input = InputProgress.oneSequence();

    private record Fleet(TrackedFleet tracked, FleetWindows windows) {}

    /** @param observers makes the observer of each new fleet, by its name */
    public Fleets(TrackingOptions options, Function<String, FleetObserver> observers, Consumer<Rejection> rejections) {
        this.options = options;
        this.observers = observers;
        this.rejections = rejections;
    }

    public void putAnchor(Anchor anchor) {
        Validation.check(anchor);
        Fleet fleet = fleet(anchor.fleet());
        if (fleet == null) {
            throw new IllegalArgumentException(Limits.TOO_MANY_FLEETS);
        }
        fleet.tracked.putAnchor(anchor);
    }

    public void removeAnchor(String fleet, String id) {
        Fleet known = fleets.get(fleet);
        if (known != null) {
            known.windows.dropFixes(id);
            known.tracked.removeAnchor(id);
        }
    }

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

    public void flush() {
        fleets.values().forEach(fleet -> fleet.windows.flush());
    }

    private @Nullable Fleet fleet(String name) {
        Fleet fleet = fleets.get(name);
        if (fleet == null && fleets.size() < Limits.FLEETS) {
            TrackedFleet tracked = new TrackedFleet(name, options, Shard.WHOLE, observers.apply(name), rejections);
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
