package io.rangeflow.logs;

import io.rangeflow.logs.internal.output.CsvOutput;
import io.rangeflow.logs.internal.table.Column;
import io.rangeflow.logs.internal.table.Field;
import io.rangeflow.logs.internal.table.Roles;
import io.rangeflow.logs.internal.table.Row;
import io.rangeflow.logs.internal.table.Table;
import io.rangeflow.logs.internal.text.Source;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Geodetic;
import io.rangeflow.model.Point;
import io.rangeflow.model.Range;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes anchors as CSV that {@link AnchorFile} reads with no options: in metres or, if they all have a place on the
 * Earth, in WGS84. It can carry over the other columns of the file that they came from.
 */
public final class AnchorWriter {
    /**
     * An anchor, and what a survey says of it.
     *
     * @param accuracy and {@code verticalAccuracy} are 95% radii in metres, or null where unknown
     * @param verdict one word, for the column {@code survey}
     */
    public record Entry(
            Anchor anchor,
            @Nullable Double accuracy,
            @Nullable Double verticalAccuracy,
            String verdict) {}

    /** A place that was given to a micrometre is written back as it was. In degrees, this many decimals are as fine. */
    private static final int METRE_DECIMALS = 6;

    private static final int DEGREE_DECIMALS = 11;
    private static final int RADIUS_DECIMALS = 3;

    /** The columns that a survey adds, by their keys. A later one replaces them. */
    private static final List<String> SURVEY_KEYS = List.of("accuracy", "verticalaccuracy", "survey");

    private static final List<Field> ROLES =
            List.of(Field.PEER, Field.X, Field.Y, Field.Z, Field.LATITUDE, Field.LONGITUDE, Field.OFFSET, Field.FLEET);

    private final List<String> headings = new ArrayList<>();

    /** The other cells of each anchor, by its fleet and id. */
    private final Map<List<String>, List<String>> cells = new HashMap<>();

    /** One that writes no other columns. */
    public AnchorWriter() {}

    /**
     * One that also writes the columns of this anchors file that are not read from it, as text. A heading that a reader
     * could take for one of the new columns gets {@code given_} in front.
     */
    public static AnchorWriter keepingColumnsOf(Path file, ReadOptions options) throws IOException {
        ReadOptions quiet = options.withWarnings(alreadyGiven -> {});
        Iterator<Anchor> anchors = AnchorFile.read(file, quiet).iterator();
        AnchorWriter writer = new AnchorWriter();
        try (Table table = AnchorFile.open(new Source(file), quiet, quiet.findings())) {
            List<List<String>> rows = new ArrayList<>();
            for (Row row = table.next(); row != null; row = table.next()) {
                rows.add(row.cells());
            }
            // A separator at the end of each line makes a column with no name and no cells.
            List<Integer> others = others(table, options).stream()
                    .filter(index -> !table.columns().get(index).name().isEmpty()
                            || rows.stream()
                                    .anyMatch(row -> index < row.size()
                                            && !row.get(index).isEmpty()))
                    .toList();
            others.forEach(index -> writer.headings.add(heading(table.columns().get(index))));
            for (List<String> row : rows) {
                Anchor anchor = anchors.next();
                writer.cells.put(
                        List.of(anchor.fleet(), anchor.id()),
                        others.stream()
                                .map(index -> index < row.size() ? row.get(index) : "")
                                .toList());
            }
        }
        return writer;
    }

    private static List<Integer> others(Table table, ReadOptions options) {
        if (!table.hasHeader() && options.columns.items().isEmpty()) {
            return List.of();
        }
        Roles roles = new Roles(table, options.columns, "--anchor-columns");
        Set<Integer> read = new HashSet<>();
        boolean metres = roles.find(Field.X) >= 0;
        Stream.of(
                        metres ? Field.X : Field.LATITUDE,
                        metres ? Field.Y : Field.LONGITUDE,
                        Field.Z,
                        Field.OFFSET,
                        Field.FLEET)
                .forEach(field -> read.add(roles.find(field)));
        read.add(roles.find(Field.PEER, Field.ID, Field.NODE));
        boolean surveyed =
                table.columns().stream().map(Column::key).toList().containsAll(List.of("accuracy", "survey"));
        return IntStream.range(0, table.columns().size())
                .filter(index -> !read.contains(index))
                .filter(index -> !surveyed
                        || !SURVEY_KEYS.contains(table.columns().get(index).key()))
                .boxed()
                .toList();
    }

    private static String heading(Column column) {
        boolean taken = SURVEY_KEYS.contains(column.key()) || ROLES.stream().anyMatch(field -> field.rank(column) >= 0);
        return taken ? "given_" + column.name().replace('.', '_') : column.name();
    }

    /** Leaves the stream open. */
    public void write(List<Entry> entries, OutputStream out) throws IOException {
        boolean geodetic = !entries.isEmpty() && entries.stream().allMatch(entry -> entry.anchor.frame() != null);
        boolean withZ = entries.stream().anyMatch(entry -> entry.anchor.point().dimensions() == 3);
        boolean fleets =
                entries.stream().anyMatch(entry -> !entry.anchor.fleet().equals(Range.DEFAULT_FLEET));
        CsvOutput csv = new CsvOutput(out);
        String own = "anchor," + (geodetic ? "latitude,longitude" : "x,y") + (!withZ ? "" : geodetic ? ",height" : ",z")
                + ",offset,accuracy" + (withZ ? ",vertical_accuracy" : "") + ",survey" + (fleets ? ",fleet" : "");
        csv.cell().put(own);
        headings.forEach(csv::text);
        csv.endRow();
        for (Entry entry : entries) {
            Anchor anchor = entry.anchor;
            csv.text(anchor.id());
            place(csv, anchor, geodetic, withZ);
            number(csv, anchor.offset(), METRE_DECIMALS);
            number(csv, entry.accuracy, RADIUS_DECIMALS);
            if (withZ) {
                number(csv, entry.verticalAccuracy, RADIUS_DECIMALS);
            }
            csv.text(entry.verdict);
            if (fleets) {
                csv.text(anchor.fleet());
            }
            cells.getOrDefault(List.of(anchor.fleet(), anchor.id()), Collections.nCopies(headings.size(), ""))
                    .forEach(cell -> other(csv, cell));
            csv.endRow();
        }
        csv.flush();
    }

    private static void place(CsvOutput csv, Anchor anchor, boolean geodetic, boolean withZ) {
        Point point = anchor.point();
        Double z = point.z();
        if (geodetic) {
            Geodetic place = Objects.requireNonNull(anchor.frame()).toGeodetic(point);
            number(csv, place.latitude(), DEGREE_DECIMALS);
            number(csv, place.longitude(), DEGREE_DECIMALS);
            z = z == null ? null : place.altitude();
        } else {
            number(csv, point.x(), METRE_DECIMALS);
            number(csv, point.y(), METRE_DECIMALS);
        }
        if (withZ) {
            number(csv, z, METRE_DECIMALS);
        }
    }

    private static void number(CsvOutput csv, @Nullable Double value, int decimals) {
        csv.cell()
                .put(
                        value == null
                                ? ""
                                : BigDecimal.valueOf(value)
                                        .setScale(decimals, RoundingMode.HALF_EVEN)
                                        .stripTrailingZeros()
                                        .toPlainString());
    }

    /** A number stays one, and text that was guarded against spreadsheets is not guarded twice. */
    private static void other(CsvOutput csv, String cell) {
        if (cell.matches("-\\d+\\.\\d+")) {
            csv.cell().put(cell);
        } else {
            boolean guarded = cell.startsWith("'")
                    && CsvOutput.FORMULA.matcher(cell.substring(1)).matches();
            csv.text(guarded ? cell.substring(1) : cell);
        }
    }
}
