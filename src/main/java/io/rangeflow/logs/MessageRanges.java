package io.rangeflow.logs;

import io.rangeflow.logs.RangeDecoder.Decoded;
import io.rangeflow.logs.RangeDecoder.Refusal;
import io.rangeflow.logs.internal.BadRowException;
import io.rangeflow.logs.internal.table.Row;
import io.rangeflow.logs.internal.table.Table;
import io.rangeflow.logs.internal.values.TimeColumn;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Range;
import io.rangeflow.model.Times;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Collects what one sender's current message holds, and gives a time to the ranges that have none. */
final class MessageRanges implements RowReader.Sink {
    /** A table whose columns have been found. */
    record Bound(Table table, RangeRows rows, @Nullable TimeColumn time) {}

    /** A bad row of a longer text than this, such as a large array, is refused as its own cells. */
    private static final int LONGEST_REPEATED = 1000;

    /** Microseconds between rounds at the stated rate, or 0. */
    private final long spacing;

    private Decoded found = empty();
    private long arrival;
    private long lastStamp = Long.MIN_VALUE;
    private @Nullable Table stampedTable;
    private long stampedRound;
    private @Nullable Bound reading;
    private String text = "";

    MessageRanges(double rate) {
        spacing = rate > 0 ? Times.micros(1 / rate) : 0;
    }

    /** Starts on a message. What is returned fills as the message is read. */
    Decoded begin(long arrivedAt) {
        arrival = arrivedAt;
        found = empty();
        return found;
    }

    /** Reads the rows that the table has by now, which came from {@code source}. */
    void drain(Bound bound, String source) throws IOException {
        reading = bound;
        text = source;
        for (Row row = bound.table().next(); row != null; row = bound.table().next()) {
            bound.rows().take(row, this);
        }
    }

    void refuse(String source, String cause) {
        found.refusals().add(new Refusal(source, cause));
    }

    @Override
    public long timeOf(Row row) {
        Bound bound = Objects.requireNonNull(reading);
        if (bound.time() != null && !bound.time().isMissing(row)) {
            return bound.time().read(row);
        }
        if (spacing == 0) {
            return arrival;
        }
        if (!bound.table().equals(stampedTable) || row.round() != stampedRound) {
            stampedTable = bound.table();
            stampedRound = row.round();
            lastStamp = Math.max(arrival, lastStamp + spacing);
        }
        return lastStamp;
    }

    @Override
    public void measured(Measurement measurement) {
        if (measurement instanceof Range range) {
            found.ranges().add(range);
        } else {
            found.others().add(measurement);
        }
    }

    @Override
    public void anchor(Anchor anchor) {
        found.anchors().add(anchor);
    }

    @Override
    public void skip(Row row, BadRowException problem) {
        List<String> cells = row.cells();
        refuse(text.length() > LONGEST_REPEATED && !cells.isEmpty() ? String.join(",", cells) : text, problem.reason());
    }

    private static Decoded empty() {
        return new Decoded(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }
}
