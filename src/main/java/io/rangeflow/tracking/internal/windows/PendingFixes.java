package io.rangeflow.tracking.internal.windows;

import static io.rangeflow.tracking.internal.windows.Timing.FOREVER;
import static io.rangeflow.tracking.internal.windows.Timing.NEVER;

import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * The fixes of one fleet's moving anchors, which wait for the first window that closes at or after their own. They
 * open no window and move no clock, so a satellite receiver can neither hold a fleet up nor make its ranges late.
 */
final class PendingFixes {
    /** Microseconds. A fix that is older than this when it is first of use bears the date of a survey. */
    private static final long SURVEYED = TimeUnit.DAYS.toMicros(1);

    /** Microseconds. No backlog is this long, so a fix this far ahead is in Unix time and its fleet is not. */
    private static final long FOREIGN = TimeUnit.DAYS.toMicros(365);

    /** Microseconds of wall time for which every fix is kept while nothing else comes, in case that is sent later. */
    private static final long PATIENCE = TimeUnit.MINUTES.toMicros(10);

    private final Timing timing;
    private final WindowBuffer buffer;
    private long aloneSince = NEVER;

    PendingFixes(Timing timing, WindowBuffer buffer) {
        this.timing = timing;
        this.buffer = buffer;
    }

    /** @param caughtUpAt the wall time up to which all other input has been read */
    void add(AnchorFix fix, long readAt, long caughtUpAt) {
        keep(fix);
        aloneSince = aloneSince == NEVER ? readAt : aloneSince;
        if (caughtUpAt - aloneSince > PATIENCE) {
            // What is left of an idle weekend is then no more than a window would use of it.
            latestThrough(fix.time() - timing.far()).forEach(this::keep);
            aloneSince = caughtUpAt - PATIENCE + Math.min(timing.far(), PATIENCE);
        }
    }

    boolean isEmpty() {
        return buffer.firstAfter(NEVER) == FOREVER;
    }

    /** Removes the fixes that are not on the clock of the window {@code end}, and gives the latest of each anchor. */
    List<AnchorFix> takeForeign(long end) {
        if (isEmpty()) {
            return List.of();
        }
        Map<String, AnchorFix> latest = new TreeMap<>();
        drain(NEVER, end - SURVEYED, fix -> noteLatest(fix, latest));
        drain(end + FOREIGN, FOREVER, fix -> noteLatest(fix, latest));
        return List.copyOf(latest.values());
    }

    /** Moves the fixes from before {@code end} into its window; of those from long before, each anchor's last. */
    void takeInto(long end, List<Measurement> window) {
        aloneSince = NEVER;
        if (!isEmpty()) {
            window.addAll(latestThrough(end - timing.window() - timing.far()));
            drain(NEVER, end, window::add);
        }
    }

    void drop(String anchor) {
        List<AnchorFix> all = new ArrayList<>();
        drain(NEVER, FOREVER, all::add);
        all.stream().filter(fix -> !fix.node().equals(anchor)).forEach(this::keep);
    }

    private void keep(AnchorFix fix) {
        buffer.add(timing.endOf(fix.time()), fix);
    }

    private Collection<AnchorFix> latestThrough(long last) {
        Map<String, AnchorFix> latest = new TreeMap<>();
        drain(NEVER, last, fix -> noteLatest(fix, latest));
        return latest.values();
    }

    private static void noteLatest(AnchorFix fix, Map<String, AnchorFix> latest) {
        latest.merge(fix.node(), fix, (known, next) -> known.time() > next.time() ? known : next);
    }

    private void drain(long after, long last, Consumer<AnchorFix> fixes) {
        for (long end = buffer.firstAfter(after); end != FOREVER && end <= last; end = buffer.firstAfter(end)) {
            List<Measurement> window = buffer.take(end);
            buffer.discard(end);
            window.forEach(fix -> fixes.accept((AnchorFix) fix));
        }
    }
}
