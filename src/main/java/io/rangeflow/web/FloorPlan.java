package io.rangeflow.web;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rangeflow.model.Bounds;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** An image to lie under the map, and the rectangle of a fleet's coordinates that it covers. */
public final class FloorPlan {
    private static final int MOST_BYTES = 32 << 20;
    private static final int SIGNATURE_BYTES = 2000;

    private final byte[] image;
    private final String type;
    private final Bounds covers;
    private final @Nullable String fleet;

    private FloorPlan(byte[] image, String type, Bounds covers, @Nullable String fleet) {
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
        String start = new String(image, 0, Math.min(image.length, SIGNATURE_BYTES), StandardCharsets.ISO_8859_1);
        String type = type(start);
        if (type == null) {
            throw new IllegalArgumentException(file + ": the floor plan is not a PNG, JPEG, GIF, WebP or SVG image");
        }
        return new FloorPlan(image, type, covers, fleet);
    }

    byte[] image() {
        return image;
    }

    String type() {
        return type;
    }

    String asDataUrl() {
        return "data:" + type + ";base64," + Base64.getEncoder().encodeToString(image);
    }

    /** Writes the field that tells a page where to find the image, and where to put it. */
    void describe(JsonGenerator json, String url) throws IOException {
        json.writeObjectFieldStart("floor_plan");
        json.writeStringField("url", url);
        json.writeStringField("fleet", fleet);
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
        json.writeEndObject();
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
