package io.rangeflow.web;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rangeflow.model.Bounds;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An image to lie under the map, and the rectangle of a fleet's coordinates that it covers; or one for each storey. */
public final class FloorPlan {
    private static final int MOST_BYTES = 32 << 20;
    private static final int SIGNATURE_BYTES = 2000;

    private final byte[] image;
    private final String type;
    private final Bounds covers;
    private final @Nullable String fleet;

    private final String name;
    private final List<FloorPlan> above;

    private FloorPlan(
            byte[] image, String type, Bounds covers, @Nullable String fleet, String name, List<FloorPlan> above) {
        this.name = name;
        this.above = above;
        this.image = image;
        this.type = type;
        this.covers = covers;
        this.fleet = fleet;
    }

    /** Reads a PNG, JPEG, GIF, WebP or SVG file. With a null {@code fleet}, it lies under every fleet. */
    public static FloorPlan read(Path file, Bounds covers, @Nullable String fleet) throws IOException {
        byte[] image = new byte[0];
        if (!Files.isDirectory(file)) {
            try (InputStream in = Files.newInputStream(file)) {
                image = in.readNBytes(MOST_BYTES + 1);
            }
        }
        if (image.length > MOST_BYTES) {
            throw new IllegalArgumentException(file + ": the floor plan is over 32 MB; scale it down");
        }
        return of(file.toString(), image, covers, fleet);
    }

    /** The same, from the bytes of a file of this name. */
    public static FloorPlan of(String file, byte[] image, Bounds covers, @Nullable String fleet) {
        String start = new String(image, 0, Math.min(image.length, SIGNATURE_BYTES), StandardCharsets.ISO_8859_1);
        String type = type(start);
        if (type == null) {
            throw new IllegalArgumentException(file + ": the floor plan is not a PNG, JPEG, GIF, WebP or SVG image");
        }
        String name = file.replaceFirst(".*[/\\\\]", "").replaceFirst("(?<=.)\\.[^.]*$", "");
        return new FloorPlan(image, type, covers, fleet, name, List.of());
    }

    /** A building. The bounds of each plan give the heights of its storey, which is named after its file. */
    public static FloorPlan ofStoreys(List<FloorPlan> plans) {
        List<FloorPlan> storeys = plans.stream()
                .flatMap(plan -> plan.storeys().stream())
                .sorted(Comparator.comparingDouble(plan -> plan.covers.min().zOrZero()))
                .toList();
        if (storeys.isEmpty()) {
            throw new IllegalArgumentException("a building needs at least one floor plan");
        }
        for (int i = 0; i < storeys.size() && storeys.size() > 1; i++) {
            Bounds own = storeys.get(i).covers;
            if (!(own.min().zOrZero() < own.max().zOrZero())) {
                throw new IllegalArgumentException(
                        "the floor plan " + storeys.get(i).name + " is one of several, so its"
                                + " bounds need the heights of its storey: XMIN,YMIN,ZMIN:XMAX,YMAX,ZMAX");
            }
            if (i > 0 && own.min().zOrZero() < storeys.get(i - 1).covers.max().zOrZero()) {
                throw new IllegalArgumentException("the heights of the floor plans " + storeys.get(i - 1).name + " and "
                        + storeys.get(i).name + " overlap");
            }
        }
        FloorPlan lowest = storeys.get(0);
        return new FloorPlan(
                lowest.image,
                lowest.type,
                lowest.covers,
                lowest.fleet,
                lowest.name,
                storeys.subList(1, storeys.size()));
    }

    /** From the lowest, which is this one. */
    List<FloorPlan> storeys() {
        FloorPlan alone = above.isEmpty() ? this : new FloorPlan(image, type, covers, fleet, name, List.of());
        return Stream.concat(Stream.of(alone), above.stream()).toList();
    }

    byte[] image() {
        return image;
    }

    String type() {
        return type;
    }

    Bounds covers() {
        return covers;
    }

    boolean liesUnder(String name) {
        return fleet == null || fleet.equals(name);
    }

    String asDataUrl() {
        return "data:" + type + ";base64," + Base64.getEncoder().encodeToString(image);
    }

    /** Writes the field that tells a page where to find each storey's image, and where to put it. */
    void describe(JsonGenerator json, IntFunction<String> urls) throws IOException {
        json.writeObjectFieldStart("floor_plan");
        describeStorey(json, urls.apply(0), !above.isEmpty());
        json.writeStringField("fleet", fleet);
        if (!above.isEmpty()) {
            json.writeArrayFieldStart("above");
            for (int i = 0; i < above.size(); i++) {
                json.writeStartObject();
                above.get(i).describeStorey(json, urls.apply(i + 1), true);
                json.writeEndObject();
            }
            json.writeEndArray();
        }
        json.writeEndObject();
    }

    private void describeStorey(JsonGenerator json, String url, boolean isOneOfMany) throws IOException {
        json.writeStringField("url", url);
        json.writeFieldName("bounds");
        json.writeArray(
                new double[] {
                    covers.min().x(),
                    covers.min().y(),
                    covers.max().x(),
                    covers.max().y()
                },
                0,
                4);
        if (isOneOfMany) {
            json.writeStringField("name", name);
            json.writeNumberField("min_z", covers.min().zOrZero());
            json.writeNumberField("max_z", covers.max().zOrZero());
        }
    }

    private static @Nullable String type(String start) {
        if (start.startsWith("\u0089PNG")) {
            return "image/png";
        }
        if (start.startsWith("\u00ff\u00d8")) {
            return "image/jpeg";
        }
        if (start.startsWith("GIF8")) {
            return "image/gif";
        }
        return start.startsWith("WEBP", 8) ? "image/webp" : start.contains("<svg") ? "image/svg+xml" : null;
    }
}
