package io.rangeflow.logs;

import io.rangeflow.logs.MessageRanges.Bound;
import io.rangeflow.logs.RangeDecoder.Decoded;
import io.rangeflow.logs.internal.BadFileException;
import io.rangeflow.logs.internal.Findings;
import io.rangeflow.logs.internal.layouts.Hints;
import io.rangeflow.logs.internal.layouts.LayoutTable;
import io.rangeflow.logs.internal.layouts.Layouts;
import io.rangeflow.logs.internal.layouts.LinePattern;
import io.rangeflow.logs.internal.layouts.Tables;
import io.rangeflow.logs.internal.table.DelimitedTable;
import io.rangeflow.logs.internal.table.JsonTable;
import io.rangeflow.logs.internal.table.Table;
import io.rangeflow.logs.internal.text.Lines;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One sender's messages. Each piece of JSON stands by itself. Other lines belong to a table that lasts: a device's
 * layout from the first line that shows it, or else delimited text below the latest header.
 */
final class SenderLines {
    private static final int LONGEST_LINE = 64 * 1024;

    /** After this many bad lines in a row the rest of a message is refused as one, since each takes a search. */
    private static final int MOST_BAD_LINES = 100;

    /** After this many bad lines in a row, the layout or the columns are looked for afresh. */
    private static final int BAD_LINES_TO_RESTART = 3;

    private final String name;
    private final ReadOptions options;
    private final Findings findings;
    private final Hints hints;
    private final MessageRanges ranges;
    private final LatestHeader header;
    private AnchorIndex anchors = new AnchorIndex(List.of());
    private Lines lines;
    private @Nullable Table table;
    private @Nullable Bound bound;
    private int badInARow;

    SenderLines(String name, ReadOptions options, Findings findings) {
        this.name = name;
        this.options = options;
        this.findings = findings;
        hints = new Hints(options.pattern, options.columns, true);
        ranges = new MessageRanges(options.rate);
        header = new LatestHeader(options);
        lines = Lines.pushed(name);
    }

    Decoded read(String topic, String message, long arrival, AnchorIndex known) {
        Decoded found = ranges.begin(arrival);
        if (!known.equals(anchors)) {
            anchors = known;
            bound = null;
        }
        List<String> parts = parts(topic, message.startsWith("\ufeff") ? message.substring(1) : message);
        int badAtStart = badInARow;
        for (int i = 0; i < parts.size(); i++) {
            if (badInARow - badAtStart == MOST_BAD_LINES) {
                ranges.refuse(
                        String.join("\n", parts.subList(i, parts.size())),
                        "the " + MOST_BAD_LINES + " lines before these could not be read");
                break;
            }
            int refused = found.refusals().size();
            int good = found.ranges().size() + found.others().size();
            take(parts.get(i), parts.subList(i, Math.min(i + Table.SAMPLE_ROWS, parts.size())));
            if (found.ranges().size() + found.others().size() > good) {
                badInARow = badAtStart = 0;
            } else if (found.refusals().size() > refused && ++badInARow % BAD_LINES_TO_RESTART == 0) {
                table = null;
            }
        }
        return found;
    }

    private List<String> parts(String topic, String message) {
        LinePattern pattern = options.pattern;
        if (pattern == null && Layouts.readsTopic(topic)) {
            return List.of(topic + " " + message.replaceAll("\\R", " "));
        }
        if (pattern == null && Tables.isJsonDocument(message)) {
            return List.of(message);
        }
        return message.lines()
                .map(Lines::clean)
                .filter(line -> !line.chars().allMatch(c -> Lines.isBlank((char) c)))
                .map(line -> pattern == null || topic.isEmpty() || pattern.isFoundIn(line) ? line : topic + " " + line)
                .toList();
    }

    private void take(String part, List<String> coming) {
        try {
            if (options.pattern == null && (part.stripLeading().startsWith("{") || Tables.isJsonDocument(part))) {
                takeJson(part);
            } else if (part.length() > LONGEST_LINE) {
                ranges.refuse(part, "the line is over " + LONGEST_LINE + " characters long");
            } else {
                takeLine(part, coming);
            }
        } catch (BadFileException refusal) {
            table = bound == null ? null : table;
            ranges.refuse(part, refusal.reason());
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    private void takeJson(String json) throws IOException {
        try (Table objects = JsonTable.ofDocument(name, findings, new StringReader(json), false)) {
            objects.takeSample(Integer.MAX_VALUE);
            if (!objects.isEmpty() && objects.columns().isEmpty()) {
                ranges.refuse(
                        json, "it holds no range; send one as {\"node\":\"cart\",\"peer\":\"A1\",\"range\":4.25}");
            } else if (!objects.isEmpty()) {
                ranges.drain(bind(objects), json);
            }
        }
    }

    private void takeLine(String line, List<String> coming) throws IOException {
        if (table == null
                || (table instanceof LayoutTable device ? device.isForeign(line) : header.isHeader(line, anchors))) {
            bound = null;
            table = null;
            table = open(line, coming);
        } else {
            lines.offer(line);
        }
        if (table == null) {
            return;
        }
        Bound columns = bound;
        if (columns == null) {
            // The first rows tell how times and numbers are written, so the columns are found once there are some.
            table.takeSample(Table.SAMPLE_ROWS);
            if (table.isEmpty()) {
                return;
            }
            columns = bind(table);
            bound = table.sample().isEmpty() ? null : columns;
        }
        ranges.drain(columns, line);
    }

    /** The table that starts with this line, or null if the line only precedes one. */
    private @Nullable Table open(String line, List<String> coming) throws IOException {
        lines = Lines.pushed(name);
        Table device = LayoutTable.of(name, findings, lines, coming, hints);
        if (device != null) {
            lines.offer(line);
            return device;
        }
        if (header.take(line, anchors) || (header.lines().isEmpty() && DelimitedTable.isComment(line))) {
            return null;
        }
        header.lines().forEach(lines::offer);
        lines.offer(line);
        Table cells = Tables.delimited(
                name, lines, lines.peek(header.lines().size() + 1), RangeColumns.expected(options, anchors), findings);
        boolean described =
                !options.columns.items().isEmpty() && cells.columns().size() > 1 && !cells.hasHeader();
        if (header.lines().isEmpty() && !described) {
            throw cells.refusal(
                    line.contains("\ufffd")
                            ? "it is not text; set the device to print text, and on a serial port check the baud rate"
                            : "it is in no known layout, and follows no header; describe it with --pattern, or with"
                                    + " --columns as in node,peer,range");
        }
        return cells;
    }

    private Bound bind(Table cells) {
        RangeRows rows = RangeRows.ofMessages(cells, options, anchors, findings);
        return new Bound(cells, rows, options.timed ? rows.timeColumn() : null);
    }
}
