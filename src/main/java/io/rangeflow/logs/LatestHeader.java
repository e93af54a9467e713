package io.rangeflow.logs;

import io.rangeflow.logs.internal.table.ClockUnit;
import io.rangeflow.logs.internal.table.Column;
import io.rangeflow.logs.internal.table.DelimitedTable;
import io.rangeflow.logs.internal.table.Field;
import io.rangeflow.logs.internal.table.LengthUnit;
import io.rangeflow.logs.internal.table.Roles;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The header that a sender of delimited lines gave last, with any row of units below it. */
final class LatestHeader {
    private static final Pattern DECIMAL = Pattern.compile("\\d\\.\\d");
    private static final Pattern NUMBER = Pattern.compile("(?:^|[,;|\\s])\"?-?\\d");
    private static final Pattern BETWEEN_WORDS = Pattern.compile("\\P{L}+");

    /** A row names at most two devices. */
    private static final int FEWEST_ANCHOR_COLUMNS = 3;

    private final ReadOptions options;
    private final List<String> lines = new ArrayList<>();
    private boolean justCame;

    LatestHeader(ReadOptions options) {
        this.options = options;
    }

    /** Empty until a header has come. */
    List<String> lines() {
        return lines;
    }

    /** Keeps the line, and says so, if it is a header or the units below one. */
    boolean take(String line, AnchorIndex anchors) {
        boolean units = justCame && holdsUnits(line);
        justCame = isHeader(line, anchors);
        if (justCame) {
            lines.clear();
        }
        return (justCame || units) && lines.add(line);
    }

    /**
     * With no rows below to go by, {@code tag,A1,4} and {@code tag,A1,nan} look like headers of known names. A header
     * therefore has to name a range or a time, unless it is the first and lists several anchors or slots.
     */
    boolean isHeader(String line, AnchorIndex anchors) {
        boolean expectsData = !lines.isEmpty() || options.columns.isInOrder();
        if (lines.indexOf(line) == 0) {
            return true;
        }
        if ((expectsData ? NUMBER : DECIMAL).matcher(line).find()) {
            return false;
        }
        List<Column> headings = DelimitedTable.headings(line, RangeColumns.expected(options, anchors));
        if (headings.stream()
                .anyMatch(Roles.expecting(
                        options.columns,
                        Field.RANGE,
                        Field.TRAVEL_TIME,
                        Field.DIFFERENCE,
                        Field.TURN,
                        Field.ACCURACY,
                        Field.TIME))) {
            return true;
        }
        long ofAnchors = headings.stream()
                .filter(column -> anchors.headedBy(column) != null || anchors.mentionedBy(column) != null)
                .count();
        return !expectsData
                && (ofAnchors >= FEWEST_ANCHOR_COLUMNS || !Slot.in(headings).isEmpty());
    }

    private static boolean holdsUnits(String line) {
        return line.chars().noneMatch(Character::isDigit)
                && BETWEEN_WORDS
                        .splitAsStream(line)
                        .anyMatch(word -> LengthUnit.named(word) != null || ClockUnit.named(word) != null);
    }
}
