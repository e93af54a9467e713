package io.rangeflow.events.internal;

import io.rangeflow.events.Zone;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Geodetic;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Point;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * One fleet's zones, by place. Those in degrees lie in a tangent plane of their own and are met by a position's latitude
 * and longitude, so the fleet's origin need not be known here. Immutable.
 */
public final class ZoneIndex {
    static final ZoneIndex EMPTY = new ZoneIndex(List.of());

    private final Map<String, ZoneShape> byName = new HashMap<>();
    private final STRtree inMetres = new STRtree();
    private final STRtree inDegrees = new STRtree();
    private final @Nullable LocalFrame tangent;

    /** @param zones in order of name */
    ZoneIndex(Collection<Zone> zones) {
        LocalFrame plane = zones.stream()
                .filter(Zone::wgs84)
                .findFirst()
                .map(zone -> zone.polygons().get(0).get(0).get(0))
                .map(corner -> new LocalFrame(new Geodetic(corner.y(), corner.x(), 0)))
                .orElse(null);
        tangent = plane;
        for (Zone zone : zones) {
            ZoneShape shape = new ZoneShape(
                    zone, corner -> zone.wgs84() && plane != null ? project(plane, corner.x(), corner.y()) : corner);
            byName.put(zone.name(), shape);
            (zone.wgs84() ? inDegrees : inMetres).insert(shape.box, shape);
        }
        inMetres.build();
        inDegrees.build();
    }

    /** Where a longitude and a latitude lie in a frame, at the altitude of its origin. */
    public static Point project(LocalFrame frame, double longitude, double latitude) {
        return frame.toLocal(new Geodetic(latitude, longitude, frame.origin().altitude()));
    }

    @Nullable
    ZoneShape named(String name) {
        return byName.get(name);
    }

    /** The fix in the plane of the zones in degrees; null if there are none, or it has no place on the Earth. */
    @Nullable
    Point onEarth(Fix fix) {
        Geodetic place = fix.geodetic();
        return tangent == null || place == null ? null : project(tangent, place.longitude(), place.latitude());
    }

    /** The zones whose boxes come within {@code reach} of a place on each axis, and those named, in order of name. */
    ZoneShape[] around(Point place, @Nullable Point onEarth, double reach, Collection<String> names) {
        SortedMap<String, ZoneShape> found = new TreeMap<>();
        collect(inMetres, place, reach, found);
        if (onEarth != null) {
            collect(inDegrees, onEarth, reach, found);
        }
        names.stream().map(byName::get).filter(Objects::nonNull).forEach(shape -> found.put(shape.zone.name(), shape));
        return found.values().toArray(ZoneShape[]::new);
    }

    private static void collect(STRtree tree, Point at, double reach, Map<String, ZoneShape> found) {
        tree.query(
                new Envelope(at.x() - reach, at.x() + reach, at.y() - reach, at.y() + reach),
                shape -> found.put(((ZoneShape) shape).zone.name(), (ZoneShape) shape));
    }
}
