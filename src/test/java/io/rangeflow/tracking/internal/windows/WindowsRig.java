package io.rangeflow.tracking.internal.windows;

import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Range;
import io.rangeflow.model.Times;
import io.rangeflow.tracking.Rejection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** One fleet's windows with several sources, a wall clock that the test moves, and a record of what came out. */
final class WindowsRig implements WindowSink {
    final List<Long> ends = new ArrayList<>();
    final List<Measurement> used = new ArrayList<>();
    final List<Rejection> rejected = new ArrayList<>();
    final List<AnchorFix> stood = new ArrayList<>();
    int restarts;

    /** How often more the time is found not to have run out. */
    long looksLeft = Long.MAX_VALUE;

    /** How far the anchors and the sequences beside the sources have been read. */
    long othersReadUpTo = Timing.FOREVER;

    private final Timing timing;
    private final InputProgress input = new InputProgress();
    private final MemoryBuffer buffer = new MemoryBuffer(rejected::add);
    private final MemoryBuffer fixes = new MemoryBuffer(rejected::add);
    private final int sources;
    private FleetWindows windows;
    private long now = Times.micros(1_800_000_000);
    private long reachableSince = now;

    WindowsRig(int sources) {
        this(sources, Duration.ofMillis(100));
    }

    WindowsRig(int sources, Duration window) {
        this.sources = sources;
        timing = Timing.of(window, Timing.DEFAULT_GRACE, Timing.DEFAULT_QUIET);
        windows = new FleetWindows(timing, input, buffer, fixes, this);
        input.expect(sources);
        for (int source = 0; source < sources; source++) {
            input.update(source, new InputProgress.Mark(Timing.NEVER, othersReadUpTo, now));
        }
    }

    void send(int source, double seconds, String node) {
        windows.accept(Range.of(seconds, node, "A", 5), source, now);
        windows.advance();
    }

    void send(int source, Measurement measurement) {
        windows.accept(measurement, source, now);
        windows.advance();
    }

    /** The same as {@link #waitFor}, for what comes beside the sources too. */
    void waitForAll(double seconds) {
        othersReadUpTo = now + Times.micros(seconds);
        waitFor(seconds);
    }

    void dropFixes(String anchor) {
        windows.dropFixes(anchor);
    }

    /** Lets wall time pass, with every source read to its end. The state is saved and restored along the way. */
    void waitFor(double seconds) {
        pass(seconds);
        for (int source = 0; source < sources; source++) {
            caughtUp(source);
        }
        byte[] state = windows.save();
        if (seconds >= 1) {
            windows = new FleetWindows(timing, input, buffer, fixes, this);
            windows.restore(state);
        }
    }

    /** Lets wall time pass with no word from any source. */
    void pass(double seconds) {
        now += Times.micros(seconds);
    }

    void outage(double seconds) {
        pass(seconds);
        reachableSince = now;
    }

    void caughtUp(int source) {
        input.update(source, new InputProgress.Mark(now, othersReadUpTo, reachableSince));
        windows.advance();
    }

    /** Ten rounds a second in real time. Node i is called {@code n<i>}, and its clock is off by {@code offsets[i]}. */
    void live(double from, double to, double... offsets) {
        for (long round = Math.round(from * 10); round < Math.round(to * 10); round++) {
            for (int node = 0; node < offsets.length; node++) {
                if (!Double.isNaN(offsets[node])) {
                    send(node % sources, round / 10.0 + offsets[node], "n" + node);
                }
            }
            waitFor(0.1);
        }
    }

    double closedThrough() {
        return ends.isEmpty() ? Double.NEGATIVE_INFINITY : Times.seconds(ends.get(ends.size() - 1));
    }

    List<String> rejectedNodes() {
        return rejected.stream().map(it -> it.range().node()).distinct().toList();
    }

    @Override
    public void track(long end, List<Measurement> ranges) {
        ends.add(end);
        used.addAll(ranges);
    }

    @Override
    public boolean outOfTime() {
        return looksLeft-- <= 0;
    }

    @Override
    public void stand(AnchorFix fix) {
        stood.add(fix);
    }

    @Override
    public void restart() {
        restarts++;
    }

    @Override
    public void reject(Rejection rejection) {
        rejected.add(rejection);
    }
}
