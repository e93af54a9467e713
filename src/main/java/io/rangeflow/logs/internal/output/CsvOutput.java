package io.rangeflow.logs.internal.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategies;
import io.rangeflow.model.Point;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Writes CSV rows cell by cell. Each distinct text is quoted and encoded once, since ids repeat on every row. */
public final class CsvOutput {
    /** Lengths are written to a tenth of a millimetre. */
    public static final int METRE_DECIMALS = 4;

    /** Angles are written to a ten-thousandth of a radian, which is 0.006 degrees. */
    public static final int RADIAN_DECIMALS = 4;

    /** What a spreadsheet would run as a formula. A negative whole number is harmless, and is left as it is. */
    public static final Pattern FORMULA = Pattern.compile("(?s)(?!-\\d+$)'*\\s*[=+\\-@\\t\\r].*");

    private static final int CHUNK_BYTES = 1 << 16;
    private static final int MOST_CACHED_TEXTS = 100_000;

    private final OutputStream out;
    private final TextBuffer buffer = new TextBuffer();
    private final Map<String, byte[]> encoded = new HashMap<>();
    private boolean rowStarted;

    public CsvOutput(OutputStream out, String header) {
        this.out = out;
        buffer.put(header).put('\n');
    }

    /** One whose header is written as its first row. */
    public CsvOutput(OutputStream out) {
        this.out = out;
    }

    /** Starts the next cell, to be left empty or filled with one number. */
    public TextBuffer cell() {
        if (rowStarted) {
            buffer.put(',');
        }
        rowStarted = true;
        return buffer;
    }

    public void empty(int cells) {
        for (int i = 0; i < cells; i++) {
            cell();
        }
    }

    public void text(String text) {
        cell();
        if (text.isEmpty()) {
            return;
        }
        byte[] bytes = encoded.get(text);
        if (bytes == null) {
            if (encoded.size() == MOST_CACHED_TEXTS) {
                encoded.clear();
            }
            bytes = encode(text);
            encoded.put(text, bytes);
        }
        buffer.put(bytes);
    }

    /** Two cells, or three {@code withZ}; the third stays empty for a point in a plane. */
    public void point(Point point, boolean withZ) {
        cell().fixed(point.x(), METRE_DECIMALS);
        cell().fixed(point.y(), METRE_DECIMALS);
        if (withZ && point.dimensions() == 3) {
            cell().fixed(point.zOrZero(), METRE_DECIMALS);
        } else if (withZ) {
            cell();
        }
    }

    public void endRow() throws IOException {
        buffer.put('\n');
        rowStarted = false;
        if (buffer.size() >= CHUNK_BYTES) {
            buffer.drainTo(out);
        }
    }

    public void flush() throws IOException {
        buffer.drainTo(out);
        out.flush();
    }

    private static byte[] encode(String text) {
        if (isPlain(text)) {
            return text.getBytes(StandardCharsets.UTF_8);
        }
        String safe = FORMULA.matcher(text).matches() ? "'" + text : text;
        StringWriter row = new StringWriter();
        try (CsvWriter writer = CsvWriter.builder()
                .lineDelimiter(LineDelimiter.LF)
                .quoteStrategy(QuoteStrategies.ALWAYS)
                .build(row)) {
            writer.writeRecord(safe);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return row.toString().stripTrailing().getBytes(StandardCharsets.UTF_8);
    }

    /** Anything else is quoted, so that a spreadsheet that splits at semicolons or tabs keeps it in one cell. */
    private static boolean isPlain(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (!Character.isLetterOrDigit(c) && (i == 0 || " _-.:/".indexOf(c) < 0)) {
                return false;
            }
        }
        return true;
    }
}
