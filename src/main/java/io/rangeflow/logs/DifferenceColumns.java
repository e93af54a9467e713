package io.rangeflow.logs;

import io.rangeflow.logs.internal.table.ClockUnit;
import io.rangeflow.logs.internal.table.Field;
import io.rangeflow.logs.internal.table.Roles;
import io.rangeflow.logs.internal.table.Table;
import io.rangeflow.logs.internal.values.NumberColumn;
import org.jspecify.annotations.Nullable;

/** Where a log keeps its time differences: in metres, or as times that are turned into metres. */
record DifferenceColumns(int index, int reference, NumberColumn values) {
    static final String EXAMPLE = "time,node,peer,reference,difference";

    private static final double SPEED_OF_LIGHT = 299_792_458;

    /** Null if it has none. On the row of a range, a "difference" and a "reference" are notes on that range. */
    static @Nullable DifferenceColumns of(Table table, Roles roles, ReadOptions options) {
        boolean besideRanges = roles.candidates(Field.RANGE) + roles.candidates(Field.TRAVEL_TIME) > 0;

        if (roles.candidates(Field.DIFFERENCE) == 0
                || roles.candidates(Field.PEER) + roles.candidates(Field.REFERENCE) == 0) {
            return null;
        }
        if (besideRanges
                && (roles.candidates(Field.DIFFERENCE) != 1
                        || roles.candidates(Field.REFERENCE) != 1
                        || roles.areTogether(Field.DIFFERENCE, Field.RANGE)
                        || roles.areTogether(Field.DIFFERENCE, Field.TRAVEL_TIME))) {
            return null;
        }

        int index = roles.find(Field.DIFFERENCE);
        int reference = roles.require(EXAMPLE, Field.REFERENCE);

        return new DifferenceColumns(index, reference, values(table, index, options));
    }

    /** The speed that makes metres of the column, or 0 if it holds lengths. */
    static double speed(Table table, int index, ReadOptions options) {
        boolean nanoseconds = options.unit == null
                && ClockUnit.named(table.columns().get(index).unit()) == ClockUnit.NANOSECONDS;
        return options.soundSpeed == 0 && nanoseconds ? SPEED_OF_LIGHT : options.soundSpeed;
    }

    private static NumberColumn values(Table table, int index, ReadOptions options) {
        double speed = speed(table, index, options);
        return speed > 0
                ? NumberColumn.travelTimes(table, index, options.travelUnit, speed, options.decimalMark)
                : NumberColumn.lengths(table, index, "difference", options.unit, "--unit", options.decimalMark);
    }
}
