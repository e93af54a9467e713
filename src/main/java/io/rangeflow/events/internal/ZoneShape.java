package io.rangeflow.events.internal;

import io.rangeflow.events.Zone;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Point;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.Distance;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.distance.IndexedFacetDistance;

/** A zone in a plane of metres, ready to say how far inside it a place is. */
final class ZoneShape {
    private static final GeometryFactory SHAPES = new GeometryFactory();

    /** Metres. It puts a height that is given as exactly {@code min_z} inside, and one of {@code max_z} outside. */
    private static final double LIFT = 1e-3;

    /** Up to this many corners, trying every edge is quicker than an index of them. */
    private static final int FEW_CORNERS = 100;

    final Zone zone;
    final Envelope box;
    private final IndexedPointInAreaLocator locator;
    private final Coordinate[][] rings;
    private final @Nullable IndexedFacetDistance edges;

    ZoneShape(Zone zone, UnaryOperator<Point> toMetres) {
        this.zone = zone;
        Geometry area = geometry(zone.polygons(), toMetres);
        box = area.getEnvelopeInternal();
        locator = new IndexedPointInAreaLocator(area);
        Geometry boundary = area.getBoundary();
        rings = IntStream.range(0, boundary.getNumGeometries())
                .mapToObj(ring -> boundary.getGeometryN(ring).getCoordinates())
                .toArray(Coordinate[][]::new);
        edges = area.getNumPoints() > FEW_CORNERS ? new IndexedFacetDistance(area) : null;
    }

    static Geometry geometry(List<List<List<Point>>> polygons, UnaryOperator<Point> convert) {
        return SHAPES.createMultiPolygon(polygons.stream()
                .map(polygon -> {
                    LinearRing[] rings =
                            polygon.stream().map(ring -> ring(ring, convert)).toArray(LinearRing[]::new);
                    return SHAPES.createPolygon(rings[0], Arrays.copyOfRange(rings, 1, rings.length));
                })
                .toArray(Polygon[]::new));
    }

    /**
     * By how many margins a fix lies on the side of the zone's boundary that the node is not known to be on; 0 if it
     * does not. To be inside takes both the plane and the height, and to be outside either.
     *
     * @param place the fix, in this shape's plane
     */
    double evidence(boolean inside, Point place, Fix fix) {
        Coordinate at = new Coordinate(place.x(), place.y());
        boolean over = box.contains(at) && locator.locate(at) != Location.EXTERIOR;
        double across = over == inside ? 0 : distanceToEdge(at) / Hysteresis.margin(fix.accuracy());
        double depth = depth(fix);
        return Math.max(inside ? Math.max(across, -depth) : Math.min(across, depth), 0);
    }

    /** Metres, at most {@code limit}, that a place may move and stay on its side of the boundary. */
    double clearance(Point place, double limit) {
        double outside = Math.max(
                Math.max(box.getMinX() - place.x(), place.x() - box.getMaxX()),
                Math.max(box.getMinY() - place.y(), place.y() - box.getMaxY()));
        return outside >= limit ? limit : Math.min(distanceToEdge(new Coordinate(place.x(), place.y())), limit);
    }

    /** The same for a height. */
    double headroom(double z) {
        return Math.min(Math.abs(z + LIFT - zone.minZ()), Math.abs(zone.maxZ() - z - LIFT));
    }

    private double distanceToEdge(Coordinate at) {
        if (edges != null) {
            return edges.distance(SHAPES.createPoint(at));
        }
        double least = Double.POSITIVE_INFINITY;
        for (Coordinate[] ring : rings) {
            least = Math.min(least, Distance.pointToSegmentString(at, ring));
        }
        return least;
    }

    /** How many vertical margins the fix is inside the range of heights; negative if it is outside. */
    private double depth(Fix fix) {
        Double z = fix.point().z();
        return z == null
                ? Double.POSITIVE_INFINITY
                : Math.min(z + LIFT - zone.minZ(), zone.maxZ() - z - LIFT)
                        / Hysteresis.verticalMargin(fix.verticalAccuracy());
    }

    private static LinearRing ring(List<Point> corners, UnaryOperator<Point> convert) {
        return SHAPES.createLinearRing(corners.stream()
                .map(convert)
                .map(corner -> new Coordinate(corner.x(), corner.y()))
                .toArray(Coordinate[]::new));
    }
}
