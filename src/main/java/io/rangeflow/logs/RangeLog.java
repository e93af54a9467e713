package io.rangeflow.logs;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Range;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalLong;

/**
 * The ranges of one or more files, merged by time and streamed in bounded memory. Every range is finite, not negative,
 * and between two different devices. For one thread at a time.
 *
 * <p>A file that cannot be read, or not without guessing, throws IllegalArgumentException with the place, the cause and
 * the cure; that is mostly on opening, but may be later.
 *
 * @see MeasurementLog for the other kinds of measurement
 */
public final class RangeLog implements Iterator<Range>, Closeable {
    private final MeasurementLog log;

    private RangeLog(MeasurementLog log) {
        this.log = log;
    }

    /**
     * Opens the files, and checks their first ranges against the anchors.
     *
     * @param paths {@code -} is standard input
     * @param anchors empty if the log carries its own, or if they are not known
     */
    public static RangeLog open(List<Path> paths, List<Anchor> anchors, ReadOptions options) throws IOException {
        return new RangeLog(MeasurementLog.of(paths, options)
                .withAnchors(anchors)
                .rangesOnly()
                .open());
    }

    /** Those that were given, or else those that the log carries. From a pipe, the list grows as they are met. */
    public List<Anchor> anchors() {
        return log.anchors();
    }

    public long skippedRows() {
        return log.skippedRows();
    }

    /** The files' size in bytes, unless one of them is a pipe. */
    public OptionalLong size() throws IOException {
        return log.size();
    }

    /** How much of {@link #size} has been read. May be asked from any thread. */
    public long bytesRead() {
        return log.bytesRead();
    }

    @Override
    public boolean hasNext() {
        return log.hasNext();
    }

    @Override
    public Range next() {
        return (Range) log.next();
    }

    @Override
    public void close() throws IOException {
        log.close();
    }
}
