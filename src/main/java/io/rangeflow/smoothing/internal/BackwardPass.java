package io.rangeflow.smoothing.internal;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Diagnostics;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.model.TimeDifference;
import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.tracking.internal.FleetTracker;
import io.rangeflow.tracking.internal.state.Shard;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs the tracker through a stretch from its end to its start. What it is sure of there is what the forward pass was yet
 * to find: where a node started, which side of a mirror it was on, and where it had been carried to.
 */
final class BackwardPass {
    /** Microseconds for which a position holds. The tracker gives one each second while it has anything to say. */
    private static final long HOLDS = 1_200_000;

    private BackwardPass() {}

    /** Gives each knot the positions of both passes that hold there. */
    static void run(
            String fleet,
            TrackingOptions options,
            Collection<Anchor> anchors,
            List<Window> windows,
            KnotLayout layout) {
        FleetTracker tracker = new FleetTracker(fleet, options, Shard.WHOLE);
        anchors.forEach(tracker::putAnchor);
        Map<String, List<Position>> positions = new HashMap<>();
        Map<String, Odometry> later = new HashMap<>();
        for (int k = windows.size() - 1; k >= 0; k--) {
            List<Measurement> reversed =
                    new ArrayList<>(windows.get(k).measured().size());
            for (int at = windows.get(k).measured().size() - 1; at >= 0; at--) {
                reversed.add(reverse(windows.get(k).measured().get(at), later));
            }
            tracker.track(
                    layout.window - windows.get(k).end(),
                    reversed,
                    position -> positions
                            .computeIfAbsent(position.node(), node -> new ArrayList<>())
                            .add(slim(position)));
        }
        for (Trajectory node : layout.trajectories()) {
            attach(node.knots, positions.getOrDefault(node.device.id, List.of()), layout.window);
        }
    }

    private static Measurement reverse(Measurement measured, Map<String, Odometry> later) {
        long time = -measured.time() - 1;
        if (measured instanceof Range range) {
            return new Range(range.fleet(), time, range.node(), range.peer(), range.distance(), range.sigma());
        } else if (measured instanceof TimeDifference of) {
            return new TimeDifference(
                    of.fleet(), time, of.node(), of.peer(), of.reference(), of.difference(), of.sigma());
        } else if (measured instanceof Odometry step) {
            // Going back, the step that ends here is the one that began here.
            Odometry undone = Objects.requireNonNullElse(later.put(step.node(), step), step);
            return new Odometry(step.fleet(), time, step.node(), -undone.distance(), -undone.turn());
        }
        AnchorFix fix = (AnchorFix) measured;
        return new AnchorFix(fix.anchor(), time, fix.accuracy());
    }

    /** Without what is not read again, to spare the memory. */
    private static Position slim(Position position) {
        Diagnostics learnt = position.diagnostics();
        return learnt == null
                ? position
                : new Position(
                        position.fleet(),
                        position.time(),
                        position.node(),
                        position.status(),
                        position.reason(),
                        position.fix(),
                        position.rangesUsed(),
                        position.faults(),
                        new Diagnostics(
                                learnt.sigma(), learnt.offset(), learnt.scale(), List.of(), learnt.anchorHeight()));
    }

    private static void attach(List<Knot> knots, List<Position> backward, long window) {
        int next = 0;
        Position own = null;
        for (int k = knots.size() - 1; k >= 0; k--) {
            Knot knot = knots.get(k);
            long end = -Math.floorDiv(-knot.time, window) * window;
            for (; next < backward.size() && backward.get(next).time() <= window - end; next++) {}
            knot.backward = next == 0 ? null : holding(backward.get(next - 1), window - end);
            own = knot.live != null ? knot.live : own;
            knot.forward = own != null && own.time() == end ? own : null;
        }
        Position last = null;
        for (Knot knot : knots) {
            last = knot.forward != null ? knot.forward : last;
            knot.forward = last == null ? null : holding(last, knot.time);
        }
    }

    private static @Nullable Position holding(Position position, long time) {
        return position.fix() == null || time - position.time() <= HOLDS ? position : null;
    }
}
