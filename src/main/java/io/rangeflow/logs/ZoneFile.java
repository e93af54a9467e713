package io.rangeflow.logs;

import io.rangeflow.events.Zone;
import io.rangeflow.events.internal.ZoneJson;
import io.rangeflow.logs.internal.BadFileException;
import io.rangeflow.logs.internal.Findings;
import io.rangeflow.logs.internal.text.Encodings;
import io.rangeflow.logs.internal.text.Source;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads zones from GeoJSON: polygons with the property {@code name}, and perhaps {@code fleet}, {@code min_z} and {@code max_z}. */
public final class ZoneFile {
    /** Characters. Tens of thousands of zones take less. */
    private static final int LONGEST = 32 << 20;

    private ZoneFile() {}

    /**
     * Coordinates are the fleet's metres, unless a {@code crs} in the file names WGS84. Of the options, the fleet and the
     * encoding apply.
     *
     * @throws IllegalArgumentException naming the file, the zone and what is wrong with it
     */
    public static List<Zone> read(Path file, ReadOptions options) throws IOException {
        return parse(file, options, null);
    }

    /** The same, with coordinates in degrees or in metres whatever the file says. */
    public static List<Zone> read(Path file, ReadOptions options, boolean wgs84) throws IOException {
        return parse(file, options, wgs84);
    }

    private static List<Zone> parse(Path file, ReadOptions options, @Nullable Boolean wgs84) throws IOException {
        Source source = new Source(file);
        Findings findings = options.findings();
        StringBuilder text = new StringBuilder();
        try (Reader reader =
                Encodings.reader(source.open(), options.encoding, warning -> findings.warn(source.name(), warning))) {
            char[] chunk = new char[8192];
            for (int count = reader.read(chunk); count >= 0; count = reader.read(chunk)) {
                if (text.append(chunk, 0, count).length() > LONGEST) {
                    throw new BadFileException(source.name(), "is over 32 MB, which is too large for a file of zones");
                }
            }
        }
        try {
            return ZoneJson.zones(text.toString(), options.fleet, wgs84);
        } catch (IllegalArgumentException problem) {
            throw new BadFileException(source.name(), String.valueOf(problem.getMessage()));
        }
    }
}
