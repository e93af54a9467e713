package io.rangeflow.logs;

import io.rangeflow.logs.internal.BadRowException;
import io.rangeflow.logs.internal.table.Row;
import io.rangeflow.logs.internal.values.TimeColumn;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Measurement;
import org.jspecify.annotations.Nullable;

/** Turns the rows of one table into measurements. */
interface RowReader {
    /** Where they go, and what gives them their times. {@code timeOf} and {@code anchor} may find the row bad. */
    interface Sink {
        long timeOf(Row row);

        void measured(Measurement measurement);

        /** The place of the peer of the range that comes next. */
        void anchor(Anchor anchor);

        void skip(Row row, BadRowException problem);
    }

    /** Null if the table has no times. */
    @Nullable
    TimeColumn timeColumn();

    void take(Row row, Sink sink);
}
