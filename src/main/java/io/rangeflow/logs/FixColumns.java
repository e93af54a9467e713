package io.rangeflow.logs;

import io.rangeflow.logs.internal.BadRowException;
import io.rangeflow.logs.internal.Quote;
import io.rangeflow.logs.internal.table.Column;
import io.rangeflow.logs.internal.table.Field;
import io.rangeflow.logs.internal.table.Roles;
import io.rangeflow.logs.internal.table.Row;
import io.rangeflow.logs.internal.table.Table;
import io.rangeflow.logs.internal.values.Ids;
import io.rangeflow.logs.internal.values.NumberColumn;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Point;
import org.jspecify.annotations.Nullable;

/** Where a log or a message keeps the fixes of moving anchors, among whatever else it holds. */
final class FixColumns {
    private final int anchor;
    private final PlaceColumns place;
    private final NumberColumn accuracy;
    private final NumberColumn offset;
    private final ReadOptions options;

    /** Whether the ids are in the column that also has the peers of ranges. */
    private final boolean amongPeers;

    private FixColumns(Table table, Roles roles, ReadOptions options, int anchor, boolean amongPeers) {
        this.anchor = anchor;
        this.options = options;
        this.amongPeers = amongPeers;
        // A receiver gives metres, whatever unit the radios beside it have.
        ReadOptions metres = ReadOptions.defaults();
        metres.decimalMark = options.decimalMark;
        place = new PlaceColumns(table, roles, metres, "time,anchor,x,y,accuracy", "a heading such as \"x (m)\"");
        accuracy = NumberColumn.lengths(
                table, roles.find(Field.ACCURACY), "accuracy", null, "a heading", options.decimalMark);
        offset =
                NumberColumn.lengths(table, roles.find(Field.OFFSET), "offset", null, "a heading", options.decimalMark);
    }

    /** Null unless the table has a place, and rows of which an anchor is the subject. */
    static @Nullable FixColumns of(Table table, Roles roles, ReadOptions options) {
        boolean placed = (roles.candidates(Field.X) == 1 && roles.candidates(Field.Y) == 1)
                || (roles.candidates(Field.LATITUDE) == 1 && roles.candidates(Field.LONGITUDE) == 1);
        int named = table.columns().stream().map(Column::key).toList().indexOf("anchor");
        boolean alone = roles.candidates(Field.RANGE)
                        + roles.candidates(Field.TRAVEL_TIME)
                        + roles.candidates(Field.DIFFERENCE)
                        + roles.candidates(Field.NODE)
                == 0;
        if (!placed) {
            return null;
        }
        if (alone) {
            boolean timed =
                    roles.candidates(Field.TIME) + roles.candidates(Field.ACCURACY) > 0 || table.isDeviceShell();
            int id = timed && (named >= 0 || roles.isStated(Field.PEER)) ? roles.find(Field.PEER) : -1;
            return id < 0 ? null : new FixColumns(table, roles, options, id, false);
        }
        if (roles.areTogether(Field.RANGE, Field.X) || roles.areTogether(Field.RANGE, Field.LATITUDE)) {
            // That is the place of the range's node or peer.
            return null;
        }
        if (named >= 0
                && roles.candidates(Field.PEER) > 1
                && table.columns().stream().anyMatch(column -> column.key().equals("peer"))) {
            return new FixColumns(table, roles, options, roles.claim("anchor"), false);
        }
        boolean plainAccuracy =
                table.columns().stream().anyMatch(column -> column.name().equals("accuracy"));
        return named >= 0 && plainAccuracy ? new FixColumns(table, roles, options, named, true) : null;
    }

    /** For a row that holds no other measurement. */
    boolean holdsOne(Row row) {
        return !row.isEmpty(anchor) && (!amongPeers || (!place.isMissing(row) && !accuracy.isMissing(row)));
    }

    AnchorFix read(Row row, String fleet, long time, Ids ids, AnchorIndex known) {
        String id = ids.read(row, anchor, "anchor");
        LocalFrame frame = known.frameOf(fleet) != null ? known.frameOf(fleet) : options.frame;
        Point point;
        if (!place.isGeodetic()) {
            point = place.point(row);
        } else if (frame != null) {
            point = place.point(row, frame);
        } else {
            throw new BadRowException("anchor " + Quote.of(id) + " has a latitude and a longitude, and its fleet no"
                    + " place on the Earth; say where x = y = 0 lies with --origin LAT,LON");
        }
        return fix(
                new Anchor(fleet, id, point, offset.isMissing(row) ? 0 : offset.read(row), frame), time, accuracy, row);
    }

    static AnchorFix fix(Anchor anchor, long time, NumberColumn accuracy, Row row) {
        double radius = accuracy.isMissing(row) ? 0 : accuracy.read(row);
        if (radius < 0) {
            throw new BadRowException("accuracy " + radius + " is negative");
        }
        return new AnchorFix(anchor, time, radius);
    }
}
