package io.rangeflow.events.internal;

import io.rangeflow.events.Event;
import io.rangeflow.events.internal.NodeState.Visit;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Raises {@code enter} and {@code exit}. */
final class ZoneWatch {
    /** Metres that a node may move before the index is asked again for the zones around it. */
    private static final double REACH = 8;

    private final Outlet outlet;

    /** The zones that can matter to a node while it stays within {@link #REACH} of where they were looked up. */
    static final class Surroundings {
        private final ZoneIndex index;
        private final double x;
        private final double y;
        private final @Nullable Point onEarth;
        private final ZoneShape[] shapes;

        private Surroundings(ZoneIndex index, NodeState node, Point place, @Nullable Point onEarth) {
            this.index = index;
            this.onEarth = onEarth;
            x = place.x();
            y = place.y();
            shapes = index.around(
                    place,
                    onEarth,
                    REACH,
                    node.visits.stream().map(visit -> visit.zone).toList());
        }

        private boolean hold(ZoneIndex now, Point place, @Nullable Point nowOnEarth) {
            return now == index
                    && Math.abs(place.x() - x) < REACH
                    && Math.abs(place.y() - y) < REACH
                    && (nowOnEarth == null || (onEarth != null && onEarth.horizontalDistanceTo(nowOnEarth) < REACH));
        }
    }

    ZoneWatch(Outlet outlet) {
        this.outlet = outlet;
    }

    /** Takes a good fix. A node that passes from one zone into another exits first. */
    void see(NodeState node, Fix fix, long previous, ZoneIndex zones) {
        if (zones == ZoneIndex.EMPTY) {
            return;
        }
        Point onEarth = zones.onEarth(fix);
        Surroundings around = node.surroundings;
        if (around == null || !around.hold(zones, fix.point(), onEarth)) {
            around = new Surroundings(zones, node, fix.point(), onEarth);
            node.surroundings = around;
        }
        List<Visit> entered = null;
        for (ZoneShape shape : around.shapes) {
            Point place = shape.zone.wgs84() ? onEarth : fix.point();
            Visit begun = place == null ? null : judge(node, shape, place, fix, previous);
            if (begun != null) {
                entered = entered == null ? new ArrayList<>() : entered;
                entered.add(begun);
            }
        }
        if (entered != null) {
            entered.forEach(visit ->
                    outlet.raiseAtZone(Event.Type.ENTER, visit.enteredAt, node, visit.zone, NodeState.NEVER, ""));
        }
    }

    /** Ends the node's visits to these zones, and tells whether it had any. */
    boolean evict(NodeState node, Predicate<String> zones, long time, String why) {
        List<Visit> ended =
                node.visits.stream().filter(visit -> zones.test(visit.zone)).toList();
        for (Visit visit : ended) {
            node.visits.remove(visit);
            if (visit.enteredAt != NodeState.NEVER) {
                outlet.raiseAtZone(Event.Type.EXIT, time, node, visit.zone, visit.enteredAt, why);
            }
        }
        return !ended.isEmpty();
    }

    /** Raises an exit itself. An entry is left to the caller, who gets the visit that it begins. */
    private @Nullable Visit judge(NodeState node, ZoneShape shape, Point place, Fix fix, long previous) {
        Visit visit = visit(node, shape.zone.name());
        boolean inside = visit != null && visit.enteredAt != NodeState.NEVER;
        double evidence = shape.evidence(inside, place, fix);
        if (!inside && !(evidence > 0)) {
            node.visits.remove(visit);
            return null;
        }
        if (visit == null) {
            visit = new Visit(shape.zone.name());
            node.visits.add(visit);
        }
        visit.acrossSince = !(evidence > 0)
                ? NodeState.NEVER
                : visit.acrossSince == NodeState.NEVER ? node.time : visit.acrossSince;
        visit.crossingSince = Hysteresis.since(visit.crossingSince, evidence, previous);
        if (!Hysteresis.isCrossed(visit.crossingSince, evidence, node.time)) {
            return null;
        }
        long crossedAt = Math.min(Math.max(visit.acrossSince, node.time - FleetEvents.HINDSIGHT), node.time);
        if (inside) {
            outlet.raiseAtZone(Event.Type.EXIT, crossedAt, node, visit.zone, visit.enteredAt, "");
            node.visits.remove(visit);
            return null;
        }
        visit.enteredAt = crossedAt;
        visit.acrossSince = NodeState.NEVER;
        visit.crossingSince = Hysteresis.NONE;
        return visit;
    }

    private static @Nullable Visit visit(NodeState node, String zone) {
        for (int i = 0; i < node.visits.size(); i++) {
            if (node.visits.get(i).zone.equals(zone)) {
                return node.visits.get(i);
            }
        }
        return null;
    }
}
