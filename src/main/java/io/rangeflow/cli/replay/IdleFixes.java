package io.rangeflow.cli.replay;

import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.tracking.internal.input.Validation;
import io.rangeflow.tracking.internal.windows.Timing;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Keeps a day of satellite fixes beside a short log from filling the heap. A tracker holds every fix until a window
 * takes it, and then uses only each anchor's last of those from long before. In a log, which is in order of time, the
 * others can be left out at once.
 */
final class IdleFixes implements Consumer<Measurement> {
    private static final class Fleet {
        long measuredAt = Timing.NEVER;
        final Map<String, AnchorFix> lastOfTheOld = new HashMap<>();
        final Deque<AnchorFix> recent = new ArrayDeque<>();
    }

    private final Map<String, Fleet> fleets = new HashMap<>();
    private final Consumer<Measurement> tracker;

    /** Microseconds either side of a measurement within which every fix may count. */
    private final long reach;

    private long measuredAt = Timing.NEVER;

    IdleFixes(Duration window, Consumer<Measurement> tracker) {
        this.tracker = tracker;
        Timing timing = Timing.of(window, Timing.DEFAULT_GRACE, Timing.DEFAULT_QUIET);
        reach = timing.far() + 2 * timing.window();
    }

    @Override
    public void accept(Measurement measurement) {
        if (measurement instanceof AnchorFix fix) {
            hold(fix);
            return;
        }
        measuredAt = measurement.time();
        Fleet fleet = fleets.isEmpty() ? null : fleets.get(measurement.fleet());
        if (fleet != null) {
            fleet.measuredAt = measuredAt;
            fleet.lastOfTheOld.values().forEach(tracker);
            fleet.lastOfTheOld.clear();
            fleet.recent.forEach(tracker);
            fleet.recent.clear();
        }
        tracker.accept(measurement);
    }

    private void hold(AnchorFix fix) {
        Fleet fleet = fleets.get(fix.fleet());
        if (fleet == null) {
            fleet = new Fleet();
            fleet.measuredAt = measuredAt;
            fleets.put(fix.fleet(), fleet);
        }
        if (fix.time() - fleet.measuredAt <= reach || Validation.problem(fix) != null) {
            tracker.accept(fix);
            return;
        }
        fleet.recent.add(fix);
        while (fleet.recent.getFirst().time() < fix.time() - reach) {
            AnchorFix old = fleet.recent.removeFirst();
            fleet.lastOfTheOld.put(old.node(), old);
        }
    }
}
