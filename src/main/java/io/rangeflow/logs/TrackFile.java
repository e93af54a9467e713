package io.rangeflow.logs;

import io.rangeflow.logs.internal.BadFileException;
import io.rangeflow.logs.internal.BadRowException;
import io.rangeflow.logs.internal.Findings;
import io.rangeflow.logs.internal.layouts.Tables;
import io.rangeflow.logs.internal.table.Column;
import io.rangeflow.logs.internal.table.Field;
import io.rangeflow.logs.internal.table.Roles;
import io.rangeflow.logs.internal.table.Row;
import io.rangeflow.logs.internal.table.Table;
import io.rangeflow.logs.internal.text.Source;
import io.rangeflow.logs.internal.values.Ids;
import io.rangeflow.logs.internal.values.NumberColumn;
import io.rangeflow.logs.internal.values.TimeColumn;
import io.rangeflow.model.Point;
import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads positions or ground truth: {@code time,node,x,y[,z]}, with {@code accuracy}, {@code heading} and {@code fleet} optional. */
public final class TrackFile {
    /**
     * One row that has coordinates.
     *
     * @param time in microseconds; 0 if the file has no times, as for nodes that stand still
     * @param heading in radians
     */
    public record Entry(
            String fleet, String node, long time, Point point, OptionalDouble accuracy, OptionalDouble heading) {
        public Entry(String fleet, String node, long time, Point point, OptionalDouble accuracy) {
            this(fleet, node, time, point, accuracy, OptionalDouble.empty());
        }
    }

    /** One row that has a status and no coordinates. */
    public record Blank(String fleet, String node, long time) {}

    private static final String EXAMPLE = "time,node,x,y,z";

    private final Table table;
    private final ReadOptions options;
    private final Ids ids = new Ids();
    private int width;
    private int node;
    private int fleet;
    private int status;
    private @Nullable TimeColumn time;
    private @Nullable PlaceColumns place;
    private NumberColumn accuracy;
    private @Nullable NumberColumn heading;

    private TrackFile(Table table, ReadOptions options) {
        this.table = table;
        this.options = options;
        bind(false);
    }

    /**
     * Reads a file row by row; {@code -} is standard input. Rows with no coordinates are passed over.
     *
     * @return how many bad rows were skipped
     * @throws IllegalArgumentException if it cannot be read, with the place, the cause and the cure
     */
    public static long read(Path file, ReadOptions options, Consumer<Entry> entries) throws IOException {
        return read(file, options, (entry, status) -> entries.accept(entry), blank -> {});
    }

    /** The same, with each status as the file has it, or empty; and with the rows that say why they have no coordinates. */
    public static long read(Path file, ReadOptions options, BiConsumer<Entry, String> entries, Consumer<Blank> blanks)
            throws IOException {
        Findings findings = options.findings();
        try (Table table = Tables.open(
                new Source(file),
                options.encoding,
                Roles.expecting(
                        options.columns,
                        Field.TIME,
                        Field.DATE,
                        Field.NODE,
                        Field.ID,
                        Field.X,
                        Field.Y,
                        Field.Z,
                        Field.LATITUDE,
                        Field.LONGITUDE,
                        Field.ACCURACY,
                        Field.FLEET),
                findings)) {
            new TrackFile(table, options).readAll(findings, entries, blanks);
            findings.release();
            return findings.skipped();
        }
    }

    /** JSON leaves out the keys of a node with no fix, so their absence counts only at the {@code end}. */
    private void bind(boolean end) {
        width = table.columns().size();
        Roles roles = new Roles(table, options.columns, "--columns");
        if (end || roles.find(Field.X, Field.LATITUDE) >= 0 || !table.hasHeader()) {
            PlaceColumns columns = new PlaceColumns(table, roles, options, EXAMPLE, "--unit");
            if (columns.isGeodetic() && options.frame == null) {
                throw table.refusal("gives latitude and longitude; say where x = y = 0 lies with --origin LAT,LON");
            }
            place = columns;
        }
        node = options.node == null ? roles.find(Field.NODE, Field.ID) : roles.find(Field.NODE);
        if (node < 0 && options.node == null) {
            throw table.refusal("has no node column among " + roles.headings()
                    + "; if it is one node's track, name it with --node");
        }
        fleet = roles.find(Field.FLEET);
        status = table.columns().stream().map(Column::key).toList().indexOf("status");
        accuracy = NumberColumn.lengths(
                table, roles.find(Field.ACCURACY), "accuracy", options.unit, "--unit", options.decimalMark);
        try {
            heading = NumberColumn.angles(table, roles.claim("heading"), "heading", false, options.decimalMark);
        } catch (BadFileException notAnAngle) {
            heading = null;
        }
        int times = roles.find(Field.TIME, Field.DATE);
        if (time == null && times >= 0) {
            time = new TimeColumn(table, roles, options.timeFormat, options.zone, options.decimalMark);
        }
        if (times < 0
                && table.sample().stream().map(row -> row.text(node)).distinct().count()
                        < table.sample().size()) {
            throw roles.missing("time", EXAMPLE);
        }
    }

    private void readAll(Findings findings, BiConsumer<Entry, String> entries, Consumer<Blank> blanks)
            throws IOException {
        BadFileException firstBad = null;
        boolean any = false;
        for (Row row = table.next(); row != null; row = table.next()) {
            if (table.columns().size() != width) {
                bind(false);
            }
            try {
                row.requireSound();
                if (place != null && !place.isMissing(row)) {
                    entries.accept(entry(row, place), row.isEmpty(status) ? "" : row.text(status));
                    any = true;
                } else if (!row.isEmpty(status)) {
                    blanks.accept(whose(row));
                }
            } catch (BadRowException problem) {
                table.suspect(row);
                findings.skip(table.name(), row.line(), problem.reason());
                firstBad =
                        firstBad != null ? firstBad : new BadFileException(table.name(), row.line(), problem.reason());
            }
        }
        if (!any) {
            bind(true);
            throw firstBad != null ? firstBad : table.refusal("holds no row with coordinates");
        }
    }

    private Blank whose(Row row) {
        return new Blank(
                row.isEmpty(fleet) ? options.fleet : ids.read(row, fleet, "fleet"),
                node < 0 && options.node != null ? options.node : ids.read(row, node, "node"),
                time == null ? 0 : time.read(row));
    }

    private Entry entry(Row row, PlaceColumns columns) {
        Blank whose = whose(row);
        return new Entry(
                whose.fleet,
                whose.node,
                whose.time,
                columns.isGeodetic() && options.frame != null ? columns.point(row, options.frame) : columns.point(row),
                accuracy.isMissing(row) ? OptionalDouble.empty() : OptionalDouble.of(accuracy.read(row)),
                heading(row));
    }

    /** A heading such as "NE" does not spoil the row's place. */
    private OptionalDouble heading(Row row) {
        try {
            return heading == null || heading.isMissing(row)
                    ? OptionalDouble.empty()
                    : OptionalDouble.of(heading.read(row));
        } catch (BadRowException notAnAngle) {
            return OptionalDouble.empty();
        }
    }
}
