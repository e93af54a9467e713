package io.rangeflow.tracking.internal;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.model.TimeDifference;
import io.rangeflow.tracking.Estimator;
import io.rangeflow.tracking.Rejection;
import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.tracking.internal.input.Limits;
import io.rangeflow.tracking.internal.state.Shard;
import io.rangeflow.tracking.internal.windows.WindowSink;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A {@link FleetTracker} that is fed closed windows, and kept within the limits on nodes and anchors. */
public final class TrackedFleet implements WindowSink {
    private final String fleet;
    private final TrackingOptions options;
    private final Shard shard;
    private final FleetObserver observer;
    private final Consumer<Position> positions;
    private final Consumer<Rejection> rejections;
    private final Map<String, Anchor> anchors = new HashMap<>();
    private final Set<String> lapsed = new HashSet<>();
    private FleetTracker tracker;
    private int duplicates;

    public TrackedFleet(
            String fleet,
            TrackingOptions options,
            Shard shard,
            FleetObserver observer,
            Consumer<Rejection> rejections) {
        this.fleet = fleet;
        this.options = options;
        this.shard = shard;
        this.observer = observer;
        this.positions = observer::position;
        this.rejections = rejections;
        this.tracker = new FleetTracker(fleet, options, shard);
    }

    /** Throws {@link IllegalArgumentException} if the fleet has no room for the anchor. */
    public void putAnchor(Anchor anchor) {
        if (isFull() && !isAnchor(anchor.id())) {
            throw new IllegalArgumentException(Limits.TOO_MANY_ANCHORS);
        }
        if (!anchor.equals(anchors.get(anchor.id()))) {
            tracker.putAnchor(anchor);
            anchors.put(anchor.id(), anchor);
            lapsed.remove(anchor.id());
            observer.anchorPut(anchor);
        }
    }

    public void removeAnchor(String id) {
        if (anchors.remove(id) != null || isAnchor(id)) {
            tracker.removeAnchor(id);
            observer.anchorRemoved(id);
        }
    }

    /** Whether it was put, or is known by its fixes. */
    public boolean isAnchor(String id) {
        return tracker.isAnchor(id);
    }

    /** The tracker as it is now; {@link #restart} replaces it. */
    public FleetTracker tracker() {
        return tracker;
    }

    /** How many measurements of the last window were exact duplicates. */
    public int duplicates() {
        return duplicates;
    }

    @Override
    public void track(long end, List<Measurement> measured) {
        List<Measurement> usable = measured;
        Set<String> newAnchors = new HashSet<>();
        if (!measured.stream().allMatch(Range.class::isInstance)) {
            newAnchors = admitAnchors(measured);
            usable = withoutUnusable(measured, newAnchors);
        }
        int expectedAnchors = tracker.anchorCount() + newAnchors.size();
        boolean roomForAll = tracker.nodeCount() + 2L * usable.size() <= Limits.NODES_PER_SHARD;
        List<Measurement> used = roomForAll ? usable : withinNodeLimit(usable, newAnchors);
        duplicates = tracker.track(end, used, positions);
        observer.tracked(end, used, duplicates);
        if (tracker.anchorCount() < expectedAnchors) {
            anchors.keySet().stream().filter(id -> !isAnchor(id)).forEach(lapsed::add);
            anchors.keySet().removeAll(lapsed);
        }
    }

    /** Gives, once, the anchors that were put, and have since moved by their fixes and then become nodes for lack of any. */
    public void drainLapsed(Consumer<String> ids) {
        lapsed.forEach(ids);
        lapsed.clear();
    }

    @Override
    public void restart() {
        tracker = new FleetTracker(fleet, options, shard);
        anchors.values().forEach(tracker::putAnchor);
        observer.restarted();
    }

    @Override
    public void stand(AnchorFix fix) {
        if (isFull() && !isAnchor(fix.node())) {
            reject(new Rejection(fix, Rejection.Reason.LIMIT, Limits.TOO_MANY_ANCHORS));
        } else {
            putAnchor(fix.anchor());
        }
    }

    @Override
    public void reject(Rejection rejection) {
        rejections.accept(rejection);
    }

    private boolean isFull() {
        return tracker.anchorCount() >= Limits.ANCHORS_PER_FLEET;
    }

    /** The ids that this window's fixes make anchors, as far as there is room, by order of id. */
    private Set<String> admitAnchors(List<Measurement> measured) {
        return measured.stream()
                .filter(AnchorFix.class::isInstance)
                .map(Measurement::node)
                .filter(id -> !isAnchor(id))
                .distinct()
                .sorted()
                .limit(Math.max(0, Limits.ANCHORS_PER_FLEET - tracker.anchorCount()))
                .collect(Collectors.toSet());
    }

    private List<Measurement> withoutUnusable(List<Measurement> measured, Set<String> newAnchors) {
        Predicate<String> unknown = id -> !isAnchor(id) && !newAnchors.contains(id);
        List<Measurement> kept = new ArrayList<>(measured.size());
        for (Measurement measurement : measured) {
            if (options.estimator() == Estimator.RELAXATION
                    && !(measurement instanceof Range || measurement instanceof AnchorFix)) {
                reject(new Rejection(
                        measurement,
                        Rejection.Reason.INVALID,
                        "the relaxation takes only ranges; use the tracker as the estimator"));
            } else if (measurement instanceof AnchorFix && unknown.test(measurement.node())) {
                reject(new Rejection(measurement, Rejection.Reason.LIMIT, Limits.TOO_MANY_ANCHORS));
            } else if (measurement instanceof TimeDifference difference
                    && (unknown.test(difference.peer()) || unknown.test(difference.reference()))) {
                String end = unknown.test(difference.peer())
                        ? "peer " + difference.peer()
                        : "reference " + difference.reference();
                reject(new Rejection(
                        measurement,
                        Rejection.Reason.INVALID,
                        "the " + end + " is not an anchor, as both ends of a time difference must be"));
            } else {
                kept.add(measurement);
            }
        }
        return kept;
    }

    /** New nodes are let in by order of id, so that the same ones are whatever order the ranges came in. */
    private List<Measurement> withinNodeLimit(List<Measurement> measured, Set<String> newAnchors) {
        Set<String> newcomers = new HashSet<>();
        for (Measurement measurement : measured) {
            noteIfNew(measurement.node(), newcomers);
            if (measurement instanceof Range range) {
                noteIfNew(range.peer(), newcomers);
            }
        }
        newcomers.removeAll(newAnchors);
        int room = Math.max(0, Limits.NODES_PER_SHARD - tracker.nodeCount());
        if (newcomers.size() <= room) {
            return measured;
        }
        newcomers.stream()
                .sorted(Comparator.naturalOrder())
                .limit(room)
                .toList()
                .forEach(newcomers::remove);
        String detail = "the fleet has " + Limits.NODES_PER_SHARD + " nodes a shard already; use more shards";
        List<Measurement> kept = new ArrayList<>();
        for (Measurement measurement : measured) {
            if (newcomers.contains(measurement.node())
                    || (measurement instanceof Range range && newcomers.contains(range.peer()))) {
                reject(new Rejection(measurement, Rejection.Reason.LIMIT, detail));
            } else {
                kept.add(measurement);
            }
        }
        return kept;
    }

    private void noteIfNew(String id, Set<String> newcomers) {
        if (!tracker.knows(id) && !isAnchor(id) && shard.owns(id)) {
            newcomers.add(id);
        }
    }
}
