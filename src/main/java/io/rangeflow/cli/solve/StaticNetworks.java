package io.rangeflow.cli.solve;

import io.rangeflow.logs.RangeLog;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Fix;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.solver.Link;
import io.rangeflow.solver.Problem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/** A log without its times: one problem for each fleet. */
final class StaticNetworks {
    /** They are all held in memory. A longer file is a recording, not a survey. */
    private static final int MOST_RANGES = 1_000_000;

    private final Map<String, List<Range>> ranges = new LinkedHashMap<>();
    private final Map<String, List<Anchor>> anchors = new HashMap<>();
    private final Map<String, LocalFrame> frames = new HashMap<>();
    private final ToDoubleFunction<Range> radii;

    StaticNetworks(RangeLog log, ToDoubleFunction<Range> radii) {
        this.radii = radii;
        for (int count = 0; log.hasNext(); count++) {
            if (count == MOST_RANGES) {
                throw new IllegalArgumentException(
                        "solve takes at most " + MOST_RANGES + " ranges; for a recording, use \"rangeflow replay\"");
            }
            Range range = log.next();
            ranges.computeIfAbsent(range.fleet(), fleet -> new ArrayList<>()).add(range);
        }
        for (Anchor anchor : log.anchors()) {
            anchors.computeIfAbsent(anchor.fleet(), fleet -> new ArrayList<>()).add(anchor);
            if (anchor.frame() != null) {
                frames.put(anchor.fleet(), anchor.frame());
            }
        }
    }

    Set<String> fleets() {
        return ranges.keySet();
    }

    boolean inSpace() {
        return anchors.values().stream().anyMatch(some -> some.get(0).point().dimensions() == 3);
    }

    boolean onEarth() {
        return !frames.isEmpty();
    }

    /** With the anchors' known offsets taken off their ranges. */
    Problem problem(String fleet) {
        Map<String, Point> points = new LinkedHashMap<>();
        Map<String, Double> offsets = new HashMap<>();
        for (Anchor anchor : anchors.getOrDefault(fleet, List.of())) {
            points.put(anchor.id(), anchor.point());
            offsets.put(anchor.id(), anchor.offset());
        }
        List<Link> links = new ArrayList<>();
        for (Range range : ranges.getOrDefault(fleet, List.of())) {
            double offset = offsets.getOrDefault(range.node(), 0.0) + offsets.getOrDefault(range.peer(), 0.0);
            links.add(new Link(
                    range.node(), range.peer(), Math.max(range.distance() - offset, 0), radii.applyAsDouble(range)));
        }
        return new Problem(points, links);
    }

    /** With latitude and longitude, if its fleet has a place on the Earth. */
    Position located(Position position) {
        Fix fix = position.fix();
        LocalFrame frame = frames.get(position.fleet());
        if (fix == null || frame == null) {
            return position;
        }
        return new Position(
                position.fleet(),
                position.time(),
                position.node(),
                position.status(),
                position.reason(),
                new Fix(
                        fix.point(),
                        fix.velocity(),
                        fix.covariance(),
                        fix.accuracy(),
                        frame.toGeodetic(fix.point()),
                        fix.verticalAccuracy()),
                position.rangesUsed(),
                position.faults(),
                position.diagnostics());
    }
}
