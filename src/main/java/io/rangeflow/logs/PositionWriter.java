package io.rangeflow.logs;

import io.rangeflow.model.Position;
import java.io.Closeable;
import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;

/** Writes positions to a stream, through a buffer of its own. For one thread at a time. */
public interface PositionWriter extends Closeable, Flushable {
    /**
     * Starts a document.
     *
     * @param withZ whether a CSV has the columns of a third dimension
     * @param withGeodetic whether a CSV has latitude, longitude and altitude
     */
    static PositionWriter open(OutputStream out, PositionFormat format, boolean withZ, boolean withGeodetic)
            throws IOException {
        return open(out, format, withZ, withGeodetic, false);
    }

    /** The same, where {@code withHeading} says whether a CSV ends with the column {@code heading}. */
    static PositionWriter open(
            OutputStream out, PositionFormat format, boolean withZ, boolean withGeodetic, boolean withHeading)
            throws IOException {
        return switch (format) {
            case CSV -> new CsvPositionWriter(out, withZ, withGeodetic, withHeading);
            case JSONL -> new JsonLinesWriter(out);
            case GEOJSON -> new GeoJsonWriter(out);
        };
    }

    void write(Position position) throws IOException;

    /** Finishes the document and flushes it. The stream stays open. */
    @Override
    void close() throws IOException;
}
