package io.rangeflow.logs;

import io.rangeflow.logs.internal.BadFileException;
import io.rangeflow.logs.internal.BadRowException;
import io.rangeflow.logs.internal.Findings;
import io.rangeflow.logs.internal.Quote;
import io.rangeflow.logs.internal.layouts.Tables;
import io.rangeflow.logs.internal.table.Column;
import io.rangeflow.logs.internal.table.ColumnSpec;
import io.rangeflow.logs.internal.table.Field;
import io.rangeflow.logs.internal.table.Roles;
import io.rangeflow.logs.internal.table.Row;
import io.rangeflow.logs.internal.table.Table;
import io.rangeflow.logs.internal.text.Source;
import io.rangeflow.logs.internal.values.Ids;
import io.rangeflow.logs.internal.values.NumberColumn;
import io.rangeflow.logs.internal.values.TimeColumn;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Point;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Reads anchors: {@code anchor,x,y[,z]} or {@code anchor,latitude,longitude[,height]}, with {@code offset} and {@code
 * fleet} optional. A bad row is never skipped, since the anchor would silently be taken for a node.
 *
 * <p>An anchor with rows of several times moves, and those are its fixes: see {@link MeasurementLog}. An anchor with
 * one row stands there for all time, whatever time the row bears.
 */
public final class AnchorFile {
    private static final String COLUMNS_FLAG = "--anchor-columns";
    private static final String UNIT_FLAG = "--anchor-unit";
    private static final String EXAMPLE = "anchor,x,y,z";
    private static final int MOST_ANCHORS = 500_000;

    private final Table table;
    private final ReadOptions options;
    private final Ids ids = new Ids();
    private final List<Anchor> anchors = new ArrayList<>();
    private final Map<List<String>, Long> lines = new HashMap<>();
    private final Map<String, Anchor> firstOfFleet = new HashMap<>();

    /** Whether anchors may move. If so, what is wrong with a row is known only once its anchor is known to stand. */
    private final boolean mayMove;

    private final Map<List<String>, String> firstTimes = new HashMap<>();
    private final Set<List<String>> moving = new HashSet<>();
    private final Map<List<String>, BadFileException> problems = new LinkedHashMap<>();
    private Roles roles;
    private int stamp;
    private int width;
    private int id;
    private int fleet;
    private PlaceColumns place;
    private NumberColumn offset;

    AnchorFile(Table table, ReadOptions options, boolean mayMove) {
        this.mayMove = mayMove;
        this.table = table;
        this.options = options;
        bind();
    }

    /**
     * Reads a whole file; {@code -} is standard input.
     *
     * @throws IllegalArgumentException if it cannot be read, with the place, the cause and the cure
     */
    public static List<Anchor> read(Path file, ReadOptions options) throws IOException {
        Findings findings = options.findings();
        try (Table table = open(new Source(file), options, findings)) {
            List<Anchor> anchors = new AnchorFile(table, options, false).readAll(row -> {});
            findings.release();
            return anchors;
        }
    }

    static Table open(Source source, ReadOptions options, Findings findings) throws IOException {
        Table table = Tables.open(
                source,
                options.encoding,
                Roles.expecting(
                        options.columns,
                        Field.PEER,
                        Field.ID,
                        Field.NODE,
                        Field.X,
                        Field.Y,
                        Field.Z,
                        Field.LATITUDE,
                        Field.LONGITUDE,
                        Field.OFFSET,
                        Field.FLEET),
                findings);
        if (table.columns().isEmpty()) {
            table.close();
            throw table.refusal("holds no anchors");
        }
        return table;
    }

    /** Whether the file has times, by which an anchor could move. */
    boolean isTimed() {
        return stamp >= 0;
    }

    boolean moves(Anchor anchor) {
        return moving.contains(List.of(anchor.fleet(), anchor.id()));
    }

    /** Reads the fixes from the same rows again, once {@link #readAll} has told which anchors move. */
    RowReader fixes(Table again, ReadOptions timed) {
        AnchorFile rows = new AnchorFile(again, timed, true);
        rows.firstOfFleet.putAll(firstOfFleet);
        return new RowReader() {
            private NumberColumn accuracy = rows.accuracies();

            @Override
            public TimeColumn timeColumn() {
                return new TimeColumn(again, rows.roles, timed.timeFormat, timed.zone, timed.decimalMark);
            }

            @Override
            public void take(Row row, Sink sink) {
                if (again.columns().size() != rows.width) {
                    rows.bind();
                    accuracy = rows.accuracies();
                }
                try {
                    row.requireSound();
                    // A receiver that has no fix may write a row all the same.
                    if (moving.contains(rows.key(row)) && !rows.place.isMissing(row)) {
                        Anchor anchor = rows.anchor(row);
                        rows.requireSameDimensions(anchor);
                        sink.measured(FixColumns.fix(anchor, sink.timeOf(row), accuracy, row));
                    }
                } catch (BadRowException problem) {
                    sink.skip(row, problem);
                }
            }
        };
    }

    private NumberColumn accuracies() {
        return NumberColumn.lengths(
                table, roles.find(Field.ACCURACY), "accuracy", options.unit, UNIT_FLAG, options.decimalMark);
    }

    private void bind() {
        width = table.columns().size();
        roles = new Roles(table, spec(), COLUMNS_FLAG);
        place = new PlaceColumns(table, roles, options, EXAMPLE, UNIT_FLAG);
        id = roles.find(Field.PEER, Field.ID, Field.NODE);
        if (id < 0) {
            throw roles.missing("anchor", EXAMPLE);
        }
        fleet = roles.find(Field.FLEET);
        offset = NumberColumn.lengths(
                table, roles.find(Field.OFFSET), "offset", options.unit, UNIT_FLAG, options.decimalMark);
        Field clock = roles.candidates(Field.TIME) > 0 ? Field.TIME : Field.DATE;
        stamp = roles.isStated(clock)
                ? roles.find(clock)
                : roles.spare().stream()
                        .filter(index -> clock.rank(table.columns().get(index)) >= 0)
                        .findFirst()
                        .orElse(-1);
        int next = roles.find(Field.Y, Field.LONGITUDE) + 1;
        if (roles.find(Field.Z) < 0
                && roles.spare().contains(next)
                && next != stamp
                && Field.ACCURACY.rank(table.columns().get(next)) < 0
                && holdsNumbers(next)) {
            Column unused = table.columns().get(next);
            table.warn("column " + Quote.of(unused.name()) + " is not used; if it is the height, give " + COLUMNS_FLAG
                    + " z=" + Quote.plain(unused.name()));
        }
    }

    /** With no header, a name and two or three numbers can only be an anchor and its place. */
    private ColumnSpec spec() {
        boolean obvious = !table.hasHeader()
                && options.columns.items().isEmpty()
                && (width == 3 || width == 4)
                && !holdsNumbers(0)
                && holdsNumbers(1)
                && holdsNumbers(2);
        return obvious ? ColumnSpec.parse(width == 3 ? "anchor,x,y" : EXAMPLE) : options.columns;
    }

    private boolean holdsNumbers(int column) {
        return table.sample().stream().allMatch(row -> row.text(column).matches("[-+]?[\\d.,]+"));
    }

    /** Each anchor once: one that moves, where it was first. {@code seen} is shown every row. */
    List<Anchor> readAll(Consumer<Row> seen) throws IOException {
        for (Row row = table.next(); row != null; row = table.next()) {
            if (table.columns().size() != width) {
                bind();
            }
            seen.accept(row);
            take(row);
        }
        for (Map.Entry<List<String>, BadFileException> problem : problems.entrySet()) {
            boolean costsOneFix = problem.getKey().isEmpty()
                    ? !moving.isEmpty()
                    : moving.contains(problem.getKey()) && lines.containsKey(problem.getKey());
            if (!costsOneFix) {
                throw problem.getValue();
            }
        }
        if (anchors.isEmpty()) {
            throw table.refusal("holds no anchors");
        }
        return List.copyOf(anchors);
    }

    private void take(Row row) {
        List<String> key = List.of();
        try {
            row.requireSound();
            key = key(row);
            String time = row.text(stamp) + " " + row.text(stamp < 0 ? -1 : Roles.nanosecondPart(table, stamp));
            String first = firstTimes.size() < MOST_ANCHORS ? firstTimes.putIfAbsent(key, time) : null;
            if (mayMove && first != null && !first.equals(time)) {
                moving.add(key);
            }
            if (!moving.contains(key) || !lines.containsKey(key)) {
                add(anchor(row), row.line());
            }
        } catch (BadRowException problem) {
            BadFileException refusal = new BadFileException(table.name(), row.line(), problem.reason());
            if (!mayMove || !isTimed() || problems.size() == MOST_ANCHORS) {
                throw refusal;
            }
            problems.putIfAbsent(key, refusal);
        }
    }

    private List<String> key(Row row) {
        String name = ids.read(row, id, "anchor");
        return List.of(row.isEmpty(fleet) ? options.fleet : ids.read(row, fleet, "fleet"), name);
    }

    private Anchor anchor(Row row) {
        String name = ids.read(row, id, "anchor");
        String own = row.isEmpty(fleet) ? options.fleet : ids.read(row, fleet, "fleet");
        LocalFrame frame = options.frame;
        Point point;
        if (place.isGeodetic()) {
            Anchor first = firstOfFleet.get(own);
            frame = first != null && first.frame() != null ? first.frame() : frame != null ? frame : place.frameAt(row);
            point = place.point(row, frame);
        } else {
            point = place.point(row);
        }
        return new Anchor(own, name, point, offset.isMissing(row) ? 0 : offset.read(row), frame);
    }

    private void add(Anchor anchor, long line) {
        Long before = lines.get(List.of(anchor.fleet(), anchor.id()));
        if (before != null) {
            throw new BadRowException("anchor " + Quote.of(anchor.id()) + " is listed twice, here and on line " + before
                    + "; remove or rename one, or tell them apart with a fleet column"
                    + (isTimed() && !mayMove ? ". Only replay reads anchors that move from a file" : ""));
        }
        requireSameDimensions(anchor);
        if (anchors.size() == MOST_ANCHORS) {
            throw new BadRowException("there are over " + MOST_ANCHORS + " anchors; is this the right file?");
        }
        lines.put(List.of(anchor.fleet(), anchor.id()), line);
        anchors.add(anchor);
    }

    private void requireSameDimensions(Anchor anchor) {
        Anchor first = firstOfFleet.computeIfAbsent(anchor.fleet(), unseen -> anchor);
        if (first.point().dimensions() != anchor.point().dimensions()) {
            throw new BadRowException("of anchors " + Quote.of(first.id()) + " and " + Quote.of(anchor.id())
                    + ", only one has a height; give it for all of a fleet's anchors, or for none");
        }
    }
}
