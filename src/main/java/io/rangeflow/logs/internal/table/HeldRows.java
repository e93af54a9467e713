package io.rangeflow.logs.internal.table;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The rows of a pipe, kept as they are read so that they can be read again. */
public final class HeldRows extends Table {
    /** They take some 200 bytes each. */
    private static final int MOST_ROWS = 500_000;

    private final Table original;
    private final Deque<Row> rows = new ArrayDeque<>();

    public HeldRows(Table original) {
        super(original.name, original.findings, () -> {});
        this.original = original;
    }

    public void add(Row row) {
        if (rows.size() == MOST_ROWS) {
            throw refusal("has over " + MOST_ROWS + " rows, too many for a pipe; save them to a file");
        }
        rows.add(row.copy());
    }

    /** Call once the original has been read to its end. */
    public Table fromTheStart() throws IOException {
        columns.addAll(original.columns());
        takeSample(SAMPLE_ROWS);
        return this;
    }

    @Override
    public char likelyMark() {
        return original.likelyMark();
    }

    @Override
    protected @Nullable Row read() {
        return rows.poll();
    }
}
