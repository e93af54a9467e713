package io.rangeflow.evaluation.experiments;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** The results of one experiment. */
final class Table {
    /** The standard errors are a few per cent, so more digits would be noise. */
    private static final MathContext DIGITS = new MathContext(3);

    final String name;
    private final String caption;
    private final List<List<String>> rows = new ArrayList<>();

    Table(String name, String caption, String... columns) {
        this.name = name;
        this.caption = caption;
        rows.add(List.of(columns));
    }

    void add(Object... cells) {
        rows.add(Arrays.stream(cells).map(Table::text).toList());
    }

    void writeCsv(Path file) throws IOException {
        try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(file)) {
            rows.forEach(csv::writeRecord);
        }
    }

    String markdown() {
        List<List<String>> lines = new ArrayList<>(rows);
        lines.add(1, Collections.nCopies(rows.get(0).size(), "---"));
        StringBuilder text = new StringBuilder(caption).append("\n\n");
        lines.forEach(
                cells -> text.append("| ").append(String.join(" | ", cells)).append(" |\n"));
        return text.toString();
    }

    private static String text(Object cell) {
        return cell instanceof Double number
                ? BigDecimal.valueOf(number).round(DIGITS).toPlainString()
                : cell.toString();
    }
}
