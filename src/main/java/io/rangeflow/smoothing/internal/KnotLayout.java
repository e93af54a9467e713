package io.rangeflow.smoothing.internal;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.model.Status;
import io.rangeflow.model.TimeDifference;
import io.rangeflow.model.Times;
import io.rangeflow.model.internal.Epoch;
import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.tracking.internal.reporting.Reporter;
import io.rangeflow.tracking.internal.state.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Deals a stretch's measurements and live positions to its nodes, and gives each node a knot wherever it has either. */
final class KnotLayout {
    /** Microseconds. A longer window gets several knots, since a velocity cannot bridge it. */
    private static final long LONGEST_STEP = 200_000;

    /** Microseconds: the longest silence that is bridged. */
    static final long LONGEST_GAP = 30 * Times.MICROS_PER_SECOND;

    /** The microseconds in a window. */
    final long window;

    private final long step;
    private final Space space;
    private final Map<String, Endpoint> devices = new HashMap<>();
    private final List<Trajectory> trajectories = new ArrayList<>();
    private int epochs;

    KnotLayout(TrackingOptions options, SortedMap<String, Anchor> anchors, List<Window> windows) {
        window = options.window().toNanos() / 1000;
        step = window / ((window - 1) / LONGEST_STEP + 1);
        SortedMap<String, Anchor> all = new TreeMap<>(anchors);
        anchors.values().forEach(this::put);
        for (Window each : windows) {
            for (Measurement measured : each.measured()) {
                if (measured instanceof AnchorFix fix) {
                    all.putIfAbsent(fix.node(), fix.anchor());
                    follow(fix);
                }
            }
        }
        space = new Space(options, all.values());
        windows.forEach(this::deal);
        trajectories.sort(Comparator.comparing(node -> node.device.id));
        trajectories.forEach(node -> dimension(node, options));
    }

    Space space() {
        return space;
    }

    List<Trajectory> trajectories() {
        return trajectories;
    }

    private Endpoint device(String id) {
        return devices.computeIfAbsent(id, Endpoint::new);
    }

    private void put(Anchor anchor) {
        Endpoint device = device(anchor.id());
        device.place = new Sighting.AnchorPlace(
                anchor.point().x(), anchor.point().y(), anchor.point().zOrZero(), 0);
        device.knownOffset = anchor.offset();
    }

    private void follow(AnchorFix fix) {
        Endpoint device = device(fix.node());
        device.course = device.course == null ? new Course() : device.course;
        device.course.add(fix);
        device.knownOffset = fix.anchor().offset();
    }

    private void deal(Window each) {
        long start = each.end() - window;
        each.live().stream().filter(position -> position.time() <= start).forEach(this::note);
        List<TimeDifference> differences = new ArrayList<>();
        long knotTime = Long.MIN_VALUE;
        for (Measurement measured : each.measured()) {
            if (measured.time() >= knotTime) {
                deal(differences, knotTime);
                knotTime = each.end() - (each.end() - 1 - measured.time()) / step * step;
            }
            if (measured instanceof Range range) {
                deal(range, knotTime);
            } else if (measured instanceof TimeDifference difference) {
                differences.add(difference);
            } else if (measured instanceof Odometry odometry
                    && device(odometry.node()).placeAt(odometry.time()) == null) {
                Trajectory node = trajectory(device(odometry.node()));
                node.steps.add(odometry);
                node.knot(knotAt(node, knotTime)).due |= knotTime == each.end();
            }
        }
        deal(differences, knotTime);
        each.live().stream().filter(position -> position.time() > start).forEach(this::note);
    }

    private void note(Position position) {
        Endpoint device = device(position.node());
        if (device.placeAt(position.time() - 1) == null) {
            Trajectory node = trajectory(device);
            Knot knot = node.knot(knotAt(node, position.time()));
            knot.live = position;
            knot.due = true;
        }
    }

    private void deal(Range range, long knotTime) {
        Endpoint one = device(range.node());
        Endpoint other = device(range.peer());
        Sighting.AnchorPlace here = one.placeAt(range.time());
        Sighting.AnchorPlace there = other.placeAt(range.time());
        if (here != null && there != null) {
            return;
        }
        int knot = here == null ? knotAt(trajectory(one), knotTime) : -1;
        int otherKnot = there == null ? knotAt(trajectory(other), knotTime) : -1;
        double ahead = Times.seconds(range.time() - knotTime);
        double metres = range.distance() - (here != null ? one.knownOffset : there != null ? other.knownOffset : 0);
        if (here == null) {
            add(
                    one,
                    new Sighting(link(one, other), knot, otherKnot, ahead, metres, range.sigma(), 0, there),
                    range.time());
        }
        if (there == null) {
            add(
                    other,
                    new Sighting(link(other, one), otherKnot, knot, ahead, metres, range.sigma(), 0, here),
                    range.time());
        }
    }

    private void deal(List<TimeDifference> differences, long knotTime) {
        if (differences.isEmpty()) {
            return;
        }
        for (Epoch epoch : Epoch.of(differences)) {
            Endpoint node = device(epoch.node());
            double ahead = Times.seconds(epoch.time() - knotTime);
            epochs++;
            for (Epoch.Arrival arrival : epoch.arrivals()) {
                Endpoint anchor = device(arrival.anchor());
                Sighting.AnchorPlace there = anchor.placeAt(epoch.time());
                if (there != null && node.placeAt(epoch.time()) == null) {
                    int knot = knotAt(trajectory(node), knotTime);
                    double metres = arrival.pseudorange() - anchor.knownOffset;
                    add(
                            node,
                            new Sighting(link(node, anchor), knot, -1, ahead, metres, arrival.sigma(), epochs, there),
                            epoch.time());
                }
            }
        }
        differences.clear();
    }

    private LinkSummary link(Endpoint node, Endpoint peer) {
        Map<Endpoint, LinkSummary> links = trajectory(node).links;
        return links.computeIfAbsent(peer, unseen -> new LinkSummary(peer, links.size()));
    }

    private void add(Endpoint node, Sighting sighting, long time) {
        sighting.gap = (float) Times.seconds(time - sighting.link.heardAt);
        sighting.link.heardAt = time;
        trajectory(node).sightings.add(sighting);
    }

    private Trajectory trajectory(Endpoint device) {
        if (device.trajectory == null) {
            device.trajectory = new Trajectory(device);
            trajectories.add(device.trajectory);
        }
        return device.trajectory;
    }

    /** The number of a node's knot at a time, which is added unless it is the last. */
    private int knotAt(Trajectory node, long time) {
        List<Knot> knots = node.knots;
        Knot last = knots.isEmpty() ? null : knots.get(knots.size() - 1);
        if (last == null || last.time < time) {
            // Once the tracker has called a silent node lost it says no more, but hindsight may know where it was.
            boolean lost = last != null
                    && last.live != null
                    && last.live.status() == Status.LOST
                    && time - last.time < LONGEST_GAP;
            long beat = (Reporter.HEARTBEAT + window - 1) / window * window;
            for (long next = last == null ? time : last.time + beat; lost && next < time; next += beat) {
                knots.add(new Knot(next));
                knots.get(knots.size() - 1).due = true;
            }
            knots.add(new Knot(time));
        }
        return knots.size() - 1;
    }

    private void dimension(Trajectory node, TrackingOptions options) {
        Double given = options.heights().get(node.device.id);
        node.axes = given == null && space.region.heightIsFree() ? 3 : 2;
        node.height = given != null ? given : node.axes == 3 ? Double.NaN : space.usualHeight.expected();
        node.size = 2 * node.axes + (node.steps.size() > 1 ? OdometryTerms.VALUES : 0);
        node.allocate();
        double[] gaps = new double[node.sightings.size()];
        int known = 0;
        int ofAnchors = 0;
        for (Sighting sighting : node.sightings) {
            gaps[known] = sighting.gap;
            known += sighting.gap < Times.seconds(Long.MAX_VALUE / 4) ? 1 : 0;
            ofAnchors += sighting.anchor == null ? 0 : 1;
        }
        node.byAnchors = gaps.length == 0 ? 1 : (double) ofAnchors / gaps.length;
        node.interval = known == 0 ? 1 : Math.max(Median.of(Arrays.copyOf(gaps, known)), Times.seconds(1000));
    }
}
