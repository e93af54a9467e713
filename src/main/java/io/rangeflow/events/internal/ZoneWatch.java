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
    private final EventSink sink;

    ZoneWatch(EventSink sink) {
        this.sink = sink;
    }

    /** Takes a good fix. A node that passes from one zone into another exits first. */
    void see(NodeState node, Fix fix, long previous, ZoneIndex zones) {
        if (zones == ZoneIndex.EMPTY) {
            return;
        }
        Point onEarth = zones.onEarth(fix);
        if (node.surroundings.areUnchanged(zones, fix.point(), onEarth)) {
            return;
        }
        List<Visit> entered = null;
        for (ZoneShape shape : node.surroundings.moveTo(zones, node, fix.point(), onEarth)) {
            Point place = shape.zone.wgs84() ? onEarth : fix.point();
            Visit begun = place == null ? null : judge(node, shape, place, fix, previous);
            if (begun != null) {
                entered = entered == null ? new ArrayList<>() : entered;
                entered.add(begun);
            }
        }
        if (entered != null) {
            entered.forEach(visit ->
                    sink.raiseAtZone(Event.Type.ENTER, visit.enteredAt, node, visit.zone, NodeState.NEVER, ""));
        }
    }

    /** Ends the node's visits to these zones, and tells whether it had any. */
    boolean evict(NodeState node, Predicate<String> zones, long time, String why) {
        List<Visit> ended =
                node.visits.stream().filter(visit -> zones.test(visit.zone)).toList();
        for (Visit visit : ended) {
            node.visits.remove(visit);
            if (visit.enteredAt != NodeState.NEVER) {
                sink.raiseAtZone(Event.Type.EXIT, time, node, visit.zone, visit.enteredAt, why);
            }
        }
        return !ended.isEmpty();
    }

    /** Raises an exit itself. An entry is left to the caller, who gets the visit that it begins. */
    private @Nullable Visit judge(NodeState node, ZoneShape shape, Point place, Fix fix, long previous) {
        Visit visit = visit(node, shape.zone.name());
        boolean inside = visit != null && visit.enteredAt != NodeState.NEVER;
        double evidence = shape.evidence(inside, place, fix);
        node.surroundings.keepClear(shape, place, !(evidence > 0));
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
            sink.raiseAtZone(Event.Type.EXIT, crossedAt, node, visit.zone, visit.enteredAt, "");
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
