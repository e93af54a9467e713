package io.rangeflow.events.internal;

import io.rangeflow.model.Point;
import org.jspecify.annotations.Nullable;

/**
 * The zones around one node, and how far it may move before any of them can matter. Most positions end at that second
 * test. It only spares work: the events are the same after it has been forgotten, so it is not stored.
 */
final class Surroundings {
    /** Metres that a node may move before the index is asked again. */
    private static final double REACH = 16;

    private static final ZoneShape[] NONE = {};

    private @Nullable ZoneIndex index;

    /** Where the node was last judged, and the metres from there to the nearest boundary, across and in height. */
    private double x;

    private double y;
    private double z;
    private @Nullable Point onEarth;
    private double clearance;
    private double headroom;

    /** How far the node has gone, at most, since the shapes were looked up. */
    private double travelled;

    private ZoneShape[] shapes = NONE;

    /** Whether the node is on the same side of every boundary as when it was last judged, and agreed with them all then. */
    boolean areUnchanged(ZoneIndex zones, Point place, @Nullable Point nowOnEarth) {
        return zones == index && moved(place, nowOnEarth) < clearance && Math.abs(height(place) - z) < headroom;
    }

    /** The zones that the node may be in or has a visit to, in order of name. {@link #keepClear} must hear of each. */
    ZoneShape[] moveTo(ZoneIndex zones, NodeState node, Point place, @Nullable Point nowOnEarth) {
        travelled += moved(place, nowOnEarth);
        if (zones != index || !(travelled < REACH / 2)) {
            shapes = zones.around(
                    place,
                    nowOnEarth,
                    REACH,
                    node.visits.stream().map(visit -> visit.zone).toList());
            index = zones;
            travelled = 0;
        }
        x = place.x();
        y = place.y();
        z = height(place);
        onEarth = nowOnEarth;
        clearance = REACH - travelled;
        headroom = Double.MAX_VALUE / 2;
        return shapes;
    }

    /** A node is {@code settled} if it is on the side of the zone's boundary that it is known to be on. */
    void keepClear(ZoneShape shape, Point place, boolean settled) {
        clearance = settled ? shape.clearance(place, clearance) : 0;
        headroom = Math.min(headroom, shape.headroom(z));
    }

    /** The two planes agree, unless the fleet's origin has been changed. */
    private double moved(Point place, @Nullable Point nowOnEarth) {
        double metres = Math.sqrt((place.x() - x) * (place.x() - x) + (place.y() - y) * (place.y() - y));
        if (nowOnEarth == null) {
            return metres;
        }
        return onEarth == null ? Double.POSITIVE_INFINITY : Math.max(metres, onEarth.horizontalDistanceTo(nowOnEarth));
    }

    /** A plane is far from every height, so that a fleet which gains or loses its heights is judged again. */
    private static double height(Point place) {
        return place.z() == null ? Double.MAX_VALUE : place.zOrZero();
    }
}
