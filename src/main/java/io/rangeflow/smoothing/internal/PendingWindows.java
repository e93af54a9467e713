package io.rangeflow.smoothing.internal;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Position;
import io.rangeflow.model.Times;
import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.tracking.internal.FleetObserver;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * The windows that wait to be smoothed, of all fleets. A fleet's are smoothed once they make a stretch, and its ends are
 * kept for the next, so that no position lies near the edge of what was seen. Sizes are in {@link Window#weight}.
 */
public final class PendingWindows {
    /** A stretch is this large and this many microseconds long, unless all fleets together have reached the most. */
    private static final long STRETCH = 1_000_000;

    private static final long SHORTEST = 120 * Times.MICROS_PER_SECOND;
    private static final long MOST = 2_000_000;

    /** The share of a stretch that each end takes. */
    private static final double OVERLAP = 0.12;

    private final TrackingOptions options;
    private final Consumer<Position> positions;
    private final Consumer<Position> live;
    private final List<Queued> fleets = new ArrayList<>();
    private final long stretch;
    private final long most;
    private long total;

    public PendingWindows(TrackingOptions options, Consumer<Position> positions, Consumer<Position> live) {
        this(options, positions, live, STRETCH, MOST);
    }

    /** With other sizes, for tests. */
    public PendingWindows(
            TrackingOptions options, Consumer<Position> positions, Consumer<Position> live, long stretch, long most) {
        this.stretch = stretch;
        this.most = most;
        this.options = options;
        this.positions = positions;
        this.live = live;
    }

    public FleetObserver open(String fleet) {
        Queued queued = new Queued(fleet);
        fleets.add(queued);
        return queued;
    }

    public void flush() {
        fleets.forEach(Queued::finish);
    }

    private final class Queued implements FleetObserver {
        private final String fleet;
        private final SortedMap<String, Anchor> anchors = new TreeMap<>();
        private final List<Window> windows = new ArrayList<>();
        private List<Position> pending = new ArrayList<>();
        private long weight;

        /** The positions up to this time have been given. */
        private long done = Long.MIN_VALUE;

        Queued(String fleet) {
            this.fleet = fleet;
        }

        @Override
        public void position(Position position) {
            live.accept(position);
            pending.add(position);
        }

        @Override
        public void tracked(long end, List<Measurement> used, int repeats) {
            List<Measurement> measured = new ArrayList<>(repeats == 0 ? used : new LinkedHashSet<>(used));
            measured.sort(Comparator.comparingLong(Measurement::time));
            Window window = new Window(end, measured, pending);
            pending = new ArrayList<>();
            windows.add(window);
            weight += window.weight();
            total += window.weight();
            if (weight >= stretch && end - windows.get(0).end() >= SHORTEST) {
                advance();
            }
            while (total >= most) {
                Collections.max(fleets, Comparator.comparingLong(queued -> queued.weight))
                        .advance();
            }
        }

        @Override
        public void anchorPut(Anchor anchor) {
            if (anchors.containsKey(anchor.id()) || hasRanged(anchor.id())) {
                finish();
            }
            anchors.put(anchor.id(), anchor);
        }

        @Override
        public void anchorRemoved(String id) {
            finish();
            anchors.remove(id);
        }

        @Override
        public void restarted() {
            finish();
        }

        private boolean hasRanged(String id) {
            return windows.stream()
                    .flatMap(window -> window.live().stream())
                    .anyMatch(position -> position.node().equals(id));
        }

        void finish() {
            if (!windows.isEmpty()) {
                smoothUpTo(Long.MAX_VALUE);
                drop(windows.size());
            }
            done = Long.MIN_VALUE;
        }

        /** Gives all but the last end, and keeps that and as much before it. */
        private void advance() {
            int given = before(windows.size());
            if (given == 0 || windows.get(given - 1).end() <= done) {
                finish();
                return;
            }
            smoothUpTo(windows.get(given - 1).end());
            drop(before(given));
        }

        /** The first of the windows before {@code index} that together are no more than one end. */
        private int before(int index) {
            int first = index;
            for (long sum = 0;
                    first > 0 && sum + windows.get(first - 1).weight() <= OVERLAP * (double) weight;
                    first--) {
                sum += windows.get(first - 1).weight();
            }
            return first;
        }

        private void smoothUpTo(long time) {
            new Stretch(fleet, options, anchors, windows).smooth(done, time, positions);
            done = time;
        }

        private void drop(int count) {
            List<Window> dropped = windows.subList(0, count);
            long freed = dropped.stream().mapToLong(Window::weight).sum();
            dropped.clear();
            weight -= freed;
            total -= freed;
        }
    }
}
