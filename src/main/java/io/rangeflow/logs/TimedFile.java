package io.rangeflow.logs;

import io.rangeflow.logs.internal.BadFileException;
import io.rangeflow.logs.internal.BadRowException;
import io.rangeflow.logs.internal.Findings;
import io.rangeflow.logs.internal.table.Row;
import io.rangeflow.logs.internal.table.Table;
import io.rangeflow.logs.internal.values.TimeColumn;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Times;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The measurements of one file, in time order. */
final class TimedFile implements RowReader.Sink {

    /** A file with this many bad rows before its first good one is being read wrongly. */
    private static final int MOST_BAD_ROWS_AT_START = 1000;

    /** Rows this many microseconds out of order suggest a clock that restarted, not a slow gateway. */
    private static final long LONG_STEP_BACK = 10 * Times.MICROS_PER_SECOND;

    private final Table table;
    private final ReadOptions options;
    private final AnchorIndex anchors;
    private final Findings findings;
    private final TimeOrder order;
    private final RowReader rows;
    private final @Nullable TimeColumn time;
    private final double rate;
    private long lastRound = -1;
    private long rounds;
    private long lastTime = Long.MIN_VALUE;
    private long good;
    private long bad;
    private @Nullable BadFileException firstBad;
    private boolean ended;

    TimedFile(Table table, RowReader rows, ReadOptions options, AnchorIndex anchors, Findings findings, int heldBack) {
        this.table = table;
        this.options = options;
        this.anchors = anchors;
        this.findings = findings;
        order = new TimeOrder(options.timed ? heldBack : 0);
        this.rows = rows;
        time = options.timed ? rows.timeColumn() : null;
        rate = options.rate > 0 ? options.rate : table.usualRate();
        if (options.timed) {
            checkClock();
        }
    }

    @Nullable
    TimeColumn time() {
        return time;
    }

    String name() {
        return table.name();
    }

    /** Null at the end. */
    @Nullable
    Measurement next() throws IOException {
        while (!ended && !order.isFull()) {
            Row row = table.next();
            ended = row == null;
            if (row != null) {
                rounds += row.round() == lastRound ? 0 : 1;
                lastRound = row.round();
                rows.take(row, this);
            }
            if (good == 0 && firstBad != null && (ended || bad >= MOST_BAD_ROWS_AT_START)) {
                throw firstBad;
            }
        }
        return order.poll();
    }

    private void checkClock() {
        if (time != null && options.rate > 0) {
            table.warn("--rate is not used, since the log has times");
        } else if (time == null && rate == 0 && options.surveying) {
            table.warn("has no times, so every device is taken to stand still; for a walk, give --rate");
        } else if (time == null && rate == 0) {
            throw table.refusal("has no time column; name it with --columns time=HEADING, or say how many lines a"
                    + " second it holds with --rate. For a static network, use \"rangeflow solve\"");
        } else if (time == null && options.rate == 0) {
            table.warn("has no times, and is taken to hold " + table.usualRate()
                    + " lines or rounds a second; if it does not, give --rate");
        }
    }

    @Override
    public void measured(Measurement measurement) {
        if (measurement instanceof AnchorFix fix) {
            anchors.noteMoving(fix.anchor());
        }
        order.add(measurement);
        good++;
    }

    @Override
    public void anchor(Anchor anchor) {
        anchors.carry(anchor);
    }

    @Override
    public long timeOf(Row row) {
        if (time == null) {
            return options.timed && rate > 0 ? Times.micros((rounds - 1) / rate) : 0;
        }
        long when = time.read(row);
        if (order.hasPassed(when)) {
            throw new BadRowException("it is too far out of time order; sort the file by time, or raise --reorder");
        }
        if (when + LONG_STEP_BACK < lastTime) {
            findings.warn(
                    table.name() + ":" + row.line(),
                    "time steps back by over 10 s, and the rows are sorted; if the clock restarted, split the log there");
        }
        lastTime = when;
        return when;
    }

    @Override
    public void skip(Row row, BadRowException problem) {
        table.suspect(row);
        findings.skip(table.name(), row.line(), problem.reason());
        if (bad++ == 0) {
            firstBad = new BadFileException(table.name(), row.line(), problem.reason());
        }
    }
}
