package io.rangeflow.logs;

import io.rangeflow.logs.internal.BadRowException;
import io.rangeflow.logs.internal.table.Field;
import io.rangeflow.logs.internal.table.Roles;
import io.rangeflow.logs.internal.table.Row;
import io.rangeflow.logs.internal.table.Table;
import io.rangeflow.logs.internal.values.NumberColumn;
import io.rangeflow.model.Odometry;
import java.util.HashMap;
import java.util.Map;

/** Where a table keeps steps of odometry. */
final class OdometryColumns {
    static final String EXAMPLE = "time,node,distance,turn";

    /** Fewer rows than this show no habit. */
    private static final int FEWEST_ROWS = 20;

    private final NumberColumn distance;
    private final NumberColumn turn;

    /** {@code unitFlag} is the option that names the unit of the distances. */
    OdometryColumns(Table table, Roles roles, ReadOptions options, String unitFlag) {
        if (roles.find(Field.TURN) < 0 && table.hasHeader()) {
            throw table.refusal("has no turn column among " + roles.headings() + "; odometry is " + EXAMPLE
                    + ", in metres forward and radians anticlockwise since the node's last row, not a pose or a speed."
                    + " Name other headings with " + roles.flag() + " distance=HEADING,turn=HEADING");
        }
        turn = NumberColumn.angles(
                table, roles.require(EXAMPLE, Field.TURN), "turn", options.turnsInDegrees, options.decimalMark);
        int own = roles.find(Field.FORWARD);
        own = own < 0 && roles.candidates(Field.RANGE) > 1 ? roles.claim("distance") : own;
        int distanceIndex = own >= 0 ? own : roles.find(Field.RANGE);
        if (distanceIndex < 0) {
            throw roles.missing("distance", EXAMPLE);
        }
        distance = NumberColumn.lengths(table, distanceIndex, "distance", options.unit, unitFlag, options.decimalMark);
        warnOfDoubts(table, roles.find(Field.NODE));
    }

    /** A turn on the row of a range is only a note on that range. */
    static boolean areIn(Roles roles) {
        return roles.candidates(Field.TURN) == 1
                && roles.candidates(Field.FORWARD) + roles.candidates(Field.RANGE) > 0
                && !roles.areTogether(Field.TURN, Field.PEER);
    }

    boolean hasTurn(Row row) {
        return !turn.isMissing(row);
    }

    Odometry read(Row row, String fleet, long time, String node) {
        return new Odometry(fleet, time, node, distance.read(row), turn.read(row));
    }

    /** An odometer's total and a turn in degrees both parse well, and would send the node far away. */
    private void warnOfDoubts(Table table, int node) {
        Map<String, Double> before = new HashMap<>();
        int rose = 0;
        int fell = 0;
        int overHalfATurn = 0;
        for (Row row : table.sample()) {
            try {
                Odometry step = read(row, "", 0, "");
                Double last = before.put(row.text(node), step.distance());
                rose += last != null && step.distance() > last ? 1 : 0;
                fell += last != null && step.distance() < last ? 1 : 0;
                overHalfATurn += Math.abs(step.turn()) > Math.PI ? 1 : 0;
            } catch (BadRowException reportedWhenRead) {
                // The other rows will tell.
            }
        }
        if (fell == 0 && rose >= FEWEST_ROWS && before.values().stream().anyMatch(metres -> metres > 1)) {
            table.warn(
                    "the distance only ever grows, as a running total does; give the metres since the node's last row");
        }
        if (overHalfATurn >= FEWEST_ROWS / 4) {
            table.warn("many steps turn by over half a circle; if the turns are in degrees, give --turn-unit deg");
        }
    }
}
