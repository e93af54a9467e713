package io.rangeflow.logs;

import io.rangeflow.logs.internal.BadRowException;
import io.rangeflow.logs.internal.table.Column;
import io.rangeflow.logs.internal.table.Field;
import io.rangeflow.logs.internal.table.Roles;
import io.rangeflow.logs.internal.table.Row;
import io.rangeflow.logs.internal.table.Table;
import io.rangeflow.logs.internal.values.Ids;
import io.rangeflow.logs.internal.values.TimeColumn;
import java.util.function.Predicate;

/** The rows of a file of odometry: {@code time,node,distance,turn}, with {@code fleet} optional. */
final class OdometryRows implements RowReader {
    private final Table table;
    private final ReadOptions options;
    private final Ids ids = new Ids();
    private int width;
    private Roles roles;
    private OdometryColumns columns;
    private int node;
    private int fleet;

    OdometryRows(Table table, ReadOptions options) {
        this.table = table;
        this.options = options;
        bind();
    }

    static Predicate<Column> expected(ReadOptions options) {
        return Roles.expecting(
                options.columns,
                Field.TIME,
                Field.DATE,
                Field.NODE,
                Field.ID,
                Field.RANGE,
                Field.FORWARD,
                Field.TURN,
                Field.FLEET);
    }

    @Override
    public TimeColumn timeColumn() {
        roles.require(OdometryColumns.EXAMPLE, Field.TIME, Field.DATE);
        return new TimeColumn(table, roles, options.timeFormat, options.zone, options.decimalMark);
    }

    @Override
    public void take(Row row, Sink sink) {
        if (table.columns().size() != width) {
            bind();
        }
        try {
            row.requireSound();
            sink.measured(columns.read(
                    row,
                    row.isEmpty(fleet) ? options.fleet : ids.read(row, fleet, "fleet"),
                    sink.timeOf(row),
                    node < 0 && options.node != null ? options.node : ids.read(row, node, "node")));
        } catch (BadRowException problem) {
            sink.skip(row, problem);
        }
    }

    private void bind() {
        width = table.columns().size();
        roles = new Roles(table, options.columns, "--odometry-columns");
        columns = new OdometryColumns(table, roles, options, "--odometry-unit");
        node = NodeColumn.of(table, roles, -1, options.node != null);
        fleet = roles.find(Field.FLEET);
        if (node < 0 && options.node == null) {
            throw table.refusal("has no node column; if it is the odometry of one node, name that with --node");
        }
    }
}
