package io.rangeflow.logs.internal.values;

import io.rangeflow.logs.internal.BadRowException;
import io.rangeflow.logs.internal.Quote;
import io.rangeflow.logs.internal.table.ClockUnit;
import io.rangeflow.logs.internal.table.Column;
import io.rangeflow.logs.internal.table.LengthUnit;
import io.rangeflow.logs.internal.table.Row;
import io.rangeflow.logs.internal.table.Table;
import io.rangeflow.logs.internal.values.Notation.Quantity;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A column of lengths, read as metres, or of angles, read as degrees or radians. */
public final class NumberColumn {
    /** Up to here a long is exactly a double, and one division then rounds correctly. */
    private static final long LARGEST_EXACT = 1L << 53;

    private static final Set<String> NOTHING = Set.of("nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-", "--");

    private final int index;
    private final String role;
    private final @Nullable LengthUnit unit;
    private final double factor;
    private final boolean inDegrees;
    private final Notation notation;
    private final PlainDecimal plain = new PlainDecimal();

    private NumberColumn(
            Table table,
            int index,
            String role,
            @Nullable LengthUnit unit,
            double factor,
            char mark,
            boolean inDegrees) {
        this.inDegrees = inDegrees;
        this.factor = factor;
        this.index = index;
        this.role = role;
        this.unit = unit;
        notation = index < 0 ? new Notation('.', false) : Notation.of(table, index, mark);
    }

    /** In the {@code stated} unit, or else the heading's, or else metres. An index of -1 is always empty. */
    public static NumberColumn lengths(
            Table table, int index, String role, @Nullable LengthUnit stated, String unitFlag, char mark) {
        Column column = index < 0 ? Column.unnamed() : table.columns().get(index);
        LengthUnit headed = LengthUnit.named(column.unit());
        if (stated == null && headed == null && !column.unit().isEmpty()) {
            throw table.refusal("column " + Quote.of(column.name()) + " is in " + Quote.of(column.unit())
                    + ", which is not " + LengthUnit.CHOICES + "; name its unit with " + unitFlag
                    + (role.matches("range|difference") && ClockUnit.named(column.unit()) != null
                            ? ", or for travel times give --sound-speed"
                            : ""));
        }
        if (stated != null && headed != null && stated != headed) {
            table.warn(unitFlag + " overrides the unit of column " + Quote.of(column.name()));
        }
        return new NumberColumn(
                table,
                index,
                role,
                stated != null ? stated : headed != null ? headed : LengthUnit.METRE,
                1,
                mark,
                false);
    }

    public static NumberColumn degrees(Table table, int index, String role, char mark) {
        return new NumberColumn(table, index, role, null, 1, mark, true);
    }

    /** Read as radians: from degrees if that is {@code stated}, or else if the heading says so. */
    public static NumberColumn angles(Table table, int index, String role, boolean stated, char mark) {
        String unit = index < 0 ? "" : table.columns().get(index).unit();
        boolean degrees = stated || unit.matches("deg|degrees?|\u00b0");
        if (!degrees && !unit.matches("|rad|radians?")) {
            throw table.refusal("column " + Quote.of(table.columns().get(index).name()) + " is in " + Quote.of(unit)
                    + "; give the " + role + " in rad or deg");
        }
        return new NumberColumn(table, index, role, null, degrees ? Math.PI / 180 : 1, mark, degrees);
    }

    /** One-way travel times, read as metres: in the {@code stated} unit, or else the heading's, or else seconds. */
    public static NumberColumn travelTimes(
            Table table, int index, @Nullable ClockUnit stated, double metresASecond, char mark) {
        Column column = table.columns().get(index);
        ClockUnit unit =
                stated != null ? stated : column.unit().isEmpty() ? ClockUnit.SECONDS : ClockUnit.named(column.unit());
        if (unit == null || !unit.isDecimal()) {
            throw table.refusal("column " + Quote.of(column.name()) + " holds no travel times, since it is in "
                    + Quote.of(column.unit()) + "; leave out --sound-speed");
        }
        return new NumberColumn(
                table, index, "travel time", null, metresASecond * (double) unit.nanos / 1e9, mark, false);
    }

    /** Whether the cell is empty, or says in one of the usual ways that there is no value. */
    public boolean isMissing(Row row) {
        if (row.isEmpty(index)) {
            return true;
        }
        char last = row.chars[row.to(index) - 1];
        return (last < '0' || last > '9') && NOTHING.contains(row.text(index).toLowerCase(Locale.ROOT));
    }

    /** Always finite. */
    public double read(Row row) {
        return read(row, unit == null ? LengthUnit.METRE : unit) * factor;
    }

    /** A value that was read, in the column's own unit again. */
    public double written(double metres) {
        return unit == null ? metres / factor : metres / unit.factor * Math.pow(10, unit.shift);
    }

    /** In a unit that the row itself names. */
    public double read(Row row, LengthUnit own) {
        if (plain.scan(row, index, notation.mark()) && Math.abs(plain.units) <= LARGEST_EXACT) {
            int places = plain.places + own.shift;
            if (places >= 0 && places <= PlainDecimal.MOST_DIGITS) {
                return plain.units / (double) PlainDecimal.powerOfTen(places) * own.factor;
            }
        }
        return readAnyForm(row.text(index), own);
    }

    private double readAnyForm(String cell, LengthUnit own) {
        if (cell.isEmpty()) {
            throw new BadRowException("the " + role + " is empty");
        }
        Quantity quantity = notation.parse(cell);
        if (quantity != null) {
            boolean bare =
                    quantity.unit().isEmpty() || (inDegrees && quantity.unit().equals("\u00b0"));
            LengthUnit typed = bare ? own : unit == null ? null : LengthUnit.named(quantity.unit());
            double value = typed == null
                    ? Double.NaN
                    : quantity.value().scaleByPowerOfTen(-typed.shift).doubleValue() * typed.factor;
            if (Double.isFinite(value)) {
                return value;
            }
        }
        throw new BadRowException(role + " " + Quote.of(cell) + " is not a number" + (inDegrees ? " of degrees" : ""));
    }
}
