package io.rangeflow.logs;

import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The forms in which positions are written. */
public enum PositionFormat {
    CSV,
    /** JSON Lines: one object a line, with the CSV's columns as keys, and the diagnostics. */
    JSONL,
    /** A collection of points in longitude and latitude, so the fleet needs a place on the Earth. */
    GEOJSON;

    /** The format that a file's extension names, and otherwise CSV. */
    public static PositionFormat of(@Nullable Path file) {
        String name = file == null ? "" : file.toString().toLowerCase(Locale.ROOT);
        String plain = name.endsWith(".gz") ? name.substring(0, name.length() - ".gz".length()) : name;
        if (plain.endsWith(".geojson")) {
            return GEOJSON;
        }
        return plain.endsWith(".jsonl") || plain.endsWith(".ndjson") || plain.endsWith(".json") ? JSONL : CSV;
    }
}
