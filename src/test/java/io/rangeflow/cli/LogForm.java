package io.rangeflow.cli;

import io.rangeflow.model.Range;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;

/**
 * One of the ways in which people and tools write a log, none of which needs a flag.
 *
 * @param separator between cells, or {@code json}
 * @param order of the columns time, node, peer and range
 * @param clock {@code s}, {@code ms}, {@code us} or {@code ns} since 1970, or a pattern
 * @param unitShift 0 for metres, 2 for centimetres, 3 for millimetres
 * @param encoding with a leading {@code +} for a byte-order mark
 */
record LogForm(
        String separator,
        List<Integer> order,
        List<String> names,
        String clock,
        int unitShift,
        boolean decimalComma,
        boolean quoted,
        String preamble,
        String lineEnd,
        String encoding,
        boolean gzip) {

    byte[] write(List<Range> ranges) throws IOException {
        boolean json = separator.equals("json");
        List<String> headings = new ArrayList<>(names);
        headings.set(3, names.get(3) + List.of("", "", "_cm", " (mm)").get(unitShift));
        List<String> lines = new ArrayList<>();
        if (!json) {
            lines.addAll(preamble.lines().toList());
            lines.add(row(headings));
        }
        for (Range range : ranges) {
            List<String> cells = List.of(
                    time(range.time()),
                    range.node(),
                    range.peer(),
                    number(BigDecimal.valueOf(range.distance()).movePointRight(unitShift)));
            lines.add(json ? object(headings, cells) : row(cells));
        }
        String text = (encoding.startsWith("+") ? "\ufeff" : "")
                + String.join(lineEnd, lines)
                + (quoted ? "" : lineEnd + lineEnd);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = gzip ? new GZIPOutputStream(bytes) : bytes) {
            out.write(text.getBytes(Charset.forName(encoding.replace("+", ""))));
        }
        return bytes.toByteArray();
    }

    private String row(List<String> cells) {
        return order.stream()
                .map(cells::get)
                .map(cell -> quoted ? '"' + cell + '"' : cell)
                .collect(Collectors.joining(separator));
    }

    private String object(List<String> keys, List<String> cells) {
        return order.stream()
                .map(i -> '"' + keys.get(i) + "\": "
                        + (i % 3 == 0 && cells.get(i).matches("[\\d.]+") ? cells.get(i) : '"' + cells.get(i) + '"'))
                .collect(Collectors.joining(", ", "{", "}"));
    }

    private String time(long micros) {
        int unit = List.of("s", "ms", "us", "ns").indexOf(clock);
        return unit >= 0
                ? number(BigDecimal.valueOf(micros, 6 - 3 * unit))
                : DateTimeFormatter.ofPattern(clock, Locale.ENGLISH)
                        .format(Instant.EPOCH
                                .plus(micros, ChronoUnit.MICROS)
                                .atOffset(ZoneOffset.ofHours(clock.endsWith("XXX") ? -7 : 0)));
    }

    private String number(BigDecimal value) {
        String text = value.stripTrailingZeros().toPlainString();
        return decimalComma && !separator.equals("json") && (quoted || !separator.startsWith(","))
                ? text.replace('.', ',')
                : text;
    }
}
