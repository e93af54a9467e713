package io.rangeflow.events.internal;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rangeflow.events.Zone;
import io.rangeflow.model.Point;
import io.rangeflow.model.internal.FleetKey;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Zones as GeoJSON, the same in files, in their topic and over HTTP. Bad input is an IllegalArgumentException. */
public final class ZoneJson {
    /** What people who edit JSON by hand leave in it, and that can mean only one thing. */
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .build();

    /** As GeoJSON of 2008 and the tools that still write it name it. All of them put the longitude first. */
    private static final Pattern WGS84 = Pattern.compile("(?i).*(wgs ?84|crs:?84h?|epsg\\D.*\\b(4326|4979)|^4326)");

    private static final Pattern METRES = Pattern.compile("(?i)local|met(re|er)s?|.*epsg\\D.*");

    private ZoneJson() {}

    /**
     * The zones of a feature collection, of one feature, of an array of them, or of several of those in a row.
     *
     * @param fleet of the zones that name none
     * @param wgs84 whether coordinates are degrees; null to go by the text, and otherwise take them for metres
     */
    public static List<Zone> zones(String text, String fleet, @Nullable Boolean wgs84) {
        Map<String, Zone> zones = new LinkedHashMap<>();
        for (JsonNode root : values(text)) {
            JsonNode features = root.isArray() ? root : root.has("features") ? root.get("features") : null;
            if (features != null && !features.isArray()) {
                throw new IllegalArgumentException("\"features\" must be an array");
            }
            for (JsonNode feature : features == null ? List.of(root) : features) {
                String name = name(feature);
                if (name == null) {
                    throw new IllegalArgumentException("feature " + (zones.size() + 1) + " has no name; give it"
                            + " \"properties\": {\"name\": \"...\"} beside its \"geometry\"");
                }
                Zone zone = zone(feature, root, Objects.requireNonNullElse(text(feature, "fleet"), fleet), name, wgs84);
                if (zones.put(zone.key(), zone) != null) {
                    throw new IllegalArgumentException("zone " + ZoneCheck.quoted(name)
                            + " is there twice; rename one, or make them one MultiPolygon");
                }
            }
        }
        return List.copyOf(zones.values());
    }

    /** One feature or a bare geometry, whose name and fleet come from elsewhere. It may repeat them. */
    public static Zone zone(byte[] json, FleetKey key) {
        List<JsonNode> values;
        try {
            values = values(new String(json, StandardCharsets.UTF_8));
        } catch (IllegalArgumentException problem) {
            throw ZoneCheck.named(key.id(), problem);
        }
        JsonNode feature = values.get(0);
        String name = Objects.requireNonNullElse(name(feature), key.id());
        String fleet = Objects.requireNonNullElse(text(feature, "fleet"), key.fleet());
        String problem = values.size() > 1 || feature.has("features") || !feature.isObject()
                ? "it must be one GeoJSON feature"
                : key.equals(new FleetKey(fleet, name))
                        ? null
                        : "its properties call it " + ZoneCheck.quoted(name) + " of fleet " + ZoneCheck.quoted(fleet);
        if (problem != null) {
            throw ZoneCheck.named(key.id(), new IllegalArgumentException(problem));
        }
        return zone(feature, feature, fleet, name, null);
    }

    public static ObjectNode feature(Zone zone) {
        ObjectNode feature = JSON.createObjectNode().put("type", "Feature");
        ObjectNode properties =
                feature.putObject("properties").put("name", zone.name()).put("fleet", zone.fleet());
        if (zone.wgs84()) {
            properties.put("crs", "WGS84");
        }
        if (Double.isFinite(zone.minZ())) {
            properties.put("min_z", zone.minZ());
        }
        if (Double.isFinite(zone.maxZ())) {
            properties.put("max_z", zone.maxZ());
        }
        return feature.set("geometry", geometry(zone, corner -> corner));
    }

    /** The zone's shape, with each corner converted. */
    public static ObjectNode geometry(Zone zone, UnaryOperator<Point> convert) {
        boolean single = zone.polygons().size() == 1;
        ObjectNode geometry = JSON.createObjectNode().put("type", single ? "Polygon" : "MultiPolygon");
        ArrayNode coordinates = geometry.putArray("coordinates");
        for (List<List<Point>> polygon : zone.polygons()) {
            ArrayNode rings = single ? coordinates : coordinates.addArray();
            for (List<Point> ring : polygon) {
                ArrayNode corners = rings.addArray();
                ring.stream()
                        .map(convert)
                        .forEach(corner -> corners.addArray().add(corner.x()).add(corner.y()));
            }
        }
        return geometry;
    }

    private static List<JsonNode> values(String text) {
        List<JsonNode> values = new ArrayList<>();
        // A byte-order mark, the end-of-file mark of DOS, and the separator of a GeoJSON text sequence.
        try (JsonParser parser = JSON.createParser(text.replaceAll("^\ufeff|[\\x1a\\x1e]", " "))) {
            while (parser.nextToken() != null) {
                values.add(JSON.readTree(parser));
            }
        } catch (JsonProcessingException problem) {
            JsonLocation at = problem.getLocation();
            String cause = problem.getOriginalMessage()
                    .replaceAll("(?s) \\((start marker|for \\w+ starting).*|: enable `.*", "");
            throw new IllegalArgumentException(
                    "it is not JSON" + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr())
                            + ": " + cause.replaceAll("\\p{Cc}", "?"),
                    problem);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        if (values.isEmpty()) {
            throw new IllegalArgumentException("it is empty");
        }
        return values;
    }

    private static Zone zone(JsonNode feature, JsonNode root, String fleet, String name, @Nullable Boolean wgs84) {
        List<List<List<Point>>> polygons;
        boolean degrees;
        double minZ;
        double maxZ;
        try {
            polygons = polygons(feature.has("coordinates") ? feature : feature.path("geometry"));
            degrees = wgs84 != null ? wgs84 : isWgs84(property(feature, "crs"), feature.path("crs"), root.path("crs"));
            minZ = height(feature, "min_z", Double.NEGATIVE_INFINITY);
            maxZ = height(feature, "max_z", Double.POSITIVE_INFINITY);
        } catch (IllegalArgumentException problem) {
            throw ZoneCheck.named(name, problem);
        }
        return new Zone(fleet, name, polygons, degrees, minZ, maxZ);
    }

    private static List<List<List<Point>>> polygons(JsonNode geometry) {
        String type = geometry.path("type").asText();
        JsonNode coordinates = geometry.path("coordinates");
        return switch (type.toLowerCase(Locale.ROOT)) {
            case "polygon" -> List.of(polygon(coordinates));
            case "multipolygon" -> each(coordinates, ZoneJson::polygon);
            case "" -> throw new IllegalArgumentException("it has no geometry with a \"type\"");
            default ->
                throw new IllegalArgumentException(
                        "its geometry is a " + ZoneCheck.quoted(type) + ", and must be a Polygon or a MultiPolygon");
        };
    }

    private static List<List<Point>> polygon(JsonNode rings) {
        return each(rings, ring -> each(ring, ZoneJson::corner));
    }

    private static <T> List<T> each(JsonNode array, Function<JsonNode, T> read) {
        if (!array.isArray()) {
            throw misshapen(array);
        }
        List<T> items = new ArrayList<>();
        array.forEach(item -> items.add(read.apply(item)));
        return items;
    }

    private static Point corner(JsonNode pair) {
        if (!pair.path(0).isNumber() || !pair.path(1).isNumber()) {
            throw misshapen(pair);
        }
        return Point.of(pair.get(0).asDouble(), pair.get(1).asDouble());
    }

    private static IllegalArgumentException misshapen(JsonNode found) {
        String shown = found.isMissingNode() ? "nothing" : found.toString();
        return new IllegalArgumentException("the coordinates of a Polygon are rings of numbers, as in"
                + " [[[0, 0], [4, 0], [4, 3], [0, 0]]], and here is "
                + shown.substring(0, Math.min(shown.length(), 60)).replaceAll("\\p{Cc}", "?"));
    }

    /** By the first that is given. Any other EPSG system is taken for a grid that the anchors are in too. */
    private static boolean isWgs84(JsonNode... declared) {
        for (JsonNode crs : declared) {
            String name = (crs.isObject() ? crs.at("/properties/name") : crs)
                    .asText("")
                    .strip();
            if (WGS84.matcher(name).matches()) {
                return true;
            }
            if (METRES.matcher(name).matches()) {
                return false;
            }
            if (!name.isEmpty()) {
                throw new IllegalArgumentException("the crs " + ZoneCheck.quoted(name) + " is neither WGS84 nor local");
            }
        }
        return false;
    }

    private static double height(JsonNode feature, String key, double otherwise) {
        String text = text(feature, key);
        if (text == null) {
            return otherwise;
        }
        if (!text.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,2})?")) {
            throw new IllegalArgumentException(key + " " + ZoneCheck.quoted(text) + " is not a number of metres");
        }
        return Double.parseDouble(text);
    }

    private static @Nullable String name(JsonNode feature) {
        return text(feature, "name");
    }

    private static @Nullable String text(JsonNode feature, String key) {
        JsonNode value = property(feature, key);
        String text = (value.isContainerNode() ? value.toString() : value.asText(""))
                .replace('\u00a0', ' ')
                .strip();
        return text.isEmpty() ? null : text;
    }

    /** Converters write {@code Name} and {@code NAME}, and programs {@code minZ}. */
    private static JsonNode property(JsonNode feature, String key) {
        JsonNode properties = feature.path("properties");
        if (!properties.has(key)) {
            for (Map.Entry<String, JsonNode> property : properties.properties()) {
                if (property.getKey().replaceAll("[_\\- ]", "").equalsIgnoreCase(key.replace("_", ""))) {
                    return property.getValue();
                }
            }
        }
        return properties.path(key);
    }
}
