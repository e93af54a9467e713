package io.rangeflow.events;

import io.rangeflow.events.internal.ZoneCheck;
import io.rangeflow.events.internal.ZoneJson;
import io.rangeflow.model.Point;
import io.rangeflow.model.Range;
import io.rangeflow.model.internal.FleetKey;
import java.util.ArrayList;
import java.util.List;

/**
 * A named part of a fleet's site. Zones may overlap.
 *
 * @param polygons each is its outline followed by its holes, and each of those a ring of corners in either direction;
 *     a ring is closed if it is not already, and the corners' z is dropped
 * @param wgs84 whether x and y are degrees of longitude and latitude, and not the fleet's metres
 * @param minZ the lowest height inside it, in the fleet's metres, or negative infinity; ignored in a plane
 * @param maxZ the height at which it ends, or infinity
 */
public record Zone(
        String fleet, String name, List<List<List<Point>>> polygons, boolean wgs84, double minZ, double maxZ) {
    /** @throws IllegalArgumentException naming the zone and the place, if its shape is not that of an area */
    public Zone {
        polygons = polygons.stream()
                .map(polygon -> polygon.stream().map(Zone::closed).toList())
                .toList();
        ZoneCheck.check(fleet, name, polygons, wgs84, minZ, maxZ);
    }

    /** One polygon in the default fleet's metres, at every height. */
    public static Zone of(String name, Point... corners) {
        return new Zone(
                Range.DEFAULT_FLEET,
                name,
                List.of(List.of(List.of(corners))),
                false,
                Double.NEGATIVE_INFINITY,
                Double.POSITIVE_INFINITY);
    }

    public Zone withFleet(String other) {
        return new Zone(other, name, polygons, wgs84, minZ, maxZ);
    }

    public Zone withHeights(double min, double max) {
        return new Zone(fleet, name, polygons, wgs84, min, max);
    }

    /** A GeoJSON feature on one line: the value of the zone's record in its topic. */
    public String toGeoJson() {
        return ZoneJson.feature(this).toString();
    }

    /** The key of that record: the name, or {@code FLEET/NAME}. */
    public String key() {
        return new FleetKey(fleet, name).text();
    }

    private static List<Point> closed(List<Point> corners) {
        List<Point> ring = new ArrayList<>();
        // Adding zero turns -0.0 into 0.0, which a record would tell apart.
        corners.forEach(corner -> ring.add(Point.of(corner.x() + 0.0, corner.y() + 0.0)));
        if (!ring.isEmpty() && !ring.get(0).equals(ring.get(ring.size() - 1))) {
            ring.add(ring.get(0));
        }
        return List.copyOf(ring);
    }
}
