package io.rangeflow.events.internal;

import io.rangeflow.events.Zone;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Point;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;

/** What a zone must be, and the words for one that is not. */
public final class ZoneCheck {
    /** As for the id of a node. */
    private static final int LONGEST_NAME = 256;

    /** Their GeoJSON is about half of what a broker takes in one record by default. */
    private static final int MOST_CORNERS = 10_000;

    /** Metres from the origin along one axis, as for an anchor. */
    private static final double FURTHEST = 1e9;

    /** No zone is this few metres across, and nearly every one is fewer degrees. */
    private static final double SPECK = 0.05;

    private ZoneCheck() {}

    /** Takes the parts of a zone, whose rings are closed. */
    public static void check(
            String fleet, String name, List<List<List<Point>>> polygons, boolean wgs84, double minZ, double maxZ) {
        checkName("a zone's name", name);
        try {
            checkName("its fleet's name", fleet);
            if (!name.equals(name.strip()) || name.matches("\\.\\.?")) {
                throw new IllegalArgumentException("a name cannot start or end with a space, or be one or two dots");
            }
            if (!(minZ < maxZ)) {
                throw new IllegalArgumentException("min_z " + minZ + " is not below max_z " + maxZ);
            }
            checkRings(polygons, wgs84);
            checkArea(ZoneShape.geometry(polygons, corner -> corner), wgs84);
        } catch (IllegalArgumentException problem) {
            throw named(name, problem);
        }
    }

    /** Refuses a zone in degrees whose fleet is known to have no place on the Earth. Anchors to come may bring one. */
    public static void checkFrame(Zone zone, List<Anchor> anchors, @Nullable LocalFrame origin) {
        List<Anchor> own = anchors.stream()
                .filter(anchor -> anchor.fleet().equals(zone.fleet()))
                .toList();
        if (origin == null && !own.isEmpty() && own.stream().allMatch(anchor -> anchor.frame() == null)) {
            throw named(
                    zone.name(),
                    new IllegalArgumentException(
                            "it is in longitude and latitude, and the anchors are"
                                    + " not; say where x = y = 0 lies with --origin LAT,LON, or if the zone is in metres give --zones-crs local"));
        }
    }

    static IllegalArgumentException named(String name, IllegalArgumentException problem) {
        return new IllegalArgumentException("zone " + quoted(name) + ": " + problem.getMessage(), problem);
    }

    /** With nothing that a terminal would act on. */
    static String quoted(String text) {
        return '"' + text.substring(0, Math.min(text.length(), LONGEST_NAME)).replaceAll("\\p{Cc}", "?") + '"';
    }

    private static void checkName(String what, String name) {
        if (name.isBlank() || name.length() > LONGEST_NAME) {
            throw new IllegalArgumentException(what + " must have 1 to " + LONGEST_NAME + " characters");
        }
    }

    private static void checkRings(List<List<List<Point>>> polygons, boolean wgs84) {
        if (polygons.isEmpty() || polygons.stream().anyMatch(List::isEmpty)) {
            throw new IllegalArgumentException("it has no outline");
        }
        List<List<Point>> rings = polygons.stream().flatMap(List::stream).toList();
        if (rings.stream().mapToLong(ring -> ring.size() - 1).sum() > MOST_CORNERS) {
            throw new IllegalArgumentException("it has over " + MOST_CORNERS + " corners; simplify it");
        }
        for (List<Point> ring : rings) {
            for (Point corner : ring) {
                if (!(Math.abs(corner.x()) <= FURTHEST && Math.abs(corner.y()) <= FURTHEST)) {
                    throw new IllegalArgumentException("the corner " + corner.x() + ", " + corner.y() + " is no place");
                }
                if (wgs84 && !isOnEarth(corner.x(), corner.y())) {
                    throw new IllegalArgumentException("the corner " + text(corner.x(), corner.y())
                            + " is not a longitude and a latitude, in that order");
                }
            }
            if (ring.stream().distinct().count() < 3) {
                throw new IllegalArgumentException("an outline or a hole needs at least three corners");
            }
        }
    }

    private static void checkArea(Geometry area, boolean wgs84) {
        TopologyValidationError error = new IsValidOp(area).getValidationError();
        if (error != null) {
            Coordinate at = error.getCoordinate();
            throw new IllegalArgumentException(words(error) + (at == null ? "" : " at " + text(at.x, at.y)));
        }
        Envelope box = area.getEnvelopeInternal();
        if (!wgs84 && box.maxExtent() < SPECK && isOnEarth(box.getMinX(), box.getMinY())) {
            throw new IllegalArgumentException("as metres it is under 5 cm across; if it is in longitude and latitude,"
                    + " give --zones-crs wgs84, or the property \"crs\": \"WGS84\"");
        }
    }

    private static String words(TopologyValidationError error) {
        return switch (error.getErrorType()) {
            case TopologyValidationError.SELF_INTERSECTION -> "its edges cross or overlap";
            case TopologyValidationError.RING_SELF_INTERSECTION -> "its outline touches itself";
            case TopologyValidationError.HOLE_OUTSIDE_SHELL -> "a hole lies outside its outline";
            case TopologyValidationError.NESTED_HOLES -> "a hole lies inside another";
            case TopologyValidationError.NESTED_SHELLS -> "one of its polygons lies inside another";
            case TopologyValidationError.DISCONNECTED_INTERIOR -> "its holes cut it in two";
            default -> error.getMessage().toLowerCase(Locale.ROOT);
        };
    }

    private static boolean isOnEarth(double longitude, double latitude) {
        return Math.abs(longitude) <= 180 && Math.abs(latitude) <= 90;
    }

    private static String text(double x, double y) {
        return Stream.of(x, y)
                .map(value -> BigDecimal.valueOf(Math.rint(value * 1e7) / 1e7)
                        .stripTrailingZeros()
                        .toPlainString())
                .collect(Collectors.joining(", "));
    }
}
