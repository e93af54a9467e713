package io.rangeflow.logs;

import io.rangeflow.logs.RangeColumns.Ranges;
import io.rangeflow.logs.internal.BadRowException;
import io.rangeflow.logs.internal.Findings;
import io.rangeflow.logs.internal.Quote;
import io.rangeflow.logs.internal.table.Field;
import io.rangeflow.logs.internal.table.Row;
import io.rangeflow.logs.internal.table.Table;
import io.rangeflow.logs.internal.values.Ids;
import io.rangeflow.logs.internal.values.NumberColumn;
import io.rangeflow.logs.internal.values.TimeColumn;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Range;
import io.rangeflow.model.TimeDifference;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns the rows of a log into ranges and whatever else it holds, for files and live input alike. */
final class RangeRows implements RowReader {

    /** What devices and data sets write for an anchor that was not heard, in whatever unit, besides 0 and -1. */
    private static final Set<Long> NOT_HEARD =
            Set.of(65_535L, 99_999L, 100_000L, 999_999L, 1_000_000L, 2_147_483_647L, 4_294_967_295L);

    private static final double LEAST_NOT_HEARD = 65_000;

    private final Table table;
    private final String stem;
    private final ReadOptions options;
    private final AnchorIndex anchors;
    private final Findings findings;
    private final Ids ids = new Ids();
    private final NumberedIds numbered;
    private final @Nullable PlaceColumns carried;
    private final boolean rangesOnly;
    private RangeColumns columns;
    private int width;

    private RangeRows(
            Table table,
            String stem,
            ReadOptions options,
            AnchorIndex anchors,
            Findings findings,
            boolean live,
            boolean rangesOnly) {
        this.rangesOnly = rangesOnly;
        this.table = table;
        this.stem = stem;
        this.options = options;
        this.anchors = anchors;
        this.findings = findings;
        columns = new RangeColumns(table, stem, options, anchors, rangesOnly);
        width = table.columns().size();
        numbered = new NumberedIds(table, columns, anchors, live);
        carried = (live ? table.isDeviceShell() : anchors.isOpen()) ? carriedPlaces() : null;
    }

    static RangeRows ofFile(
            Table table, String stem, ReadOptions options, AnchorIndex anchors, Findings findings, boolean rangesOnly) {
        return new RangeRows(table, stem, options, anchors, findings, false, rangesOnly);
    }

    /** The sample is then a row or two, too few to tell an anchor's place from a tag's own estimate. */
    static RangeRows ofMessages(Table table, ReadOptions options, AnchorIndex anchors, Findings findings) {
        return new RangeRows(table, "", options, anchors, findings, true, false);
    }

    @Override
    public @Nullable TimeColumn timeColumn() {
        return columns.roles.find(Field.TIME, Field.DATE) < 0
                ? null
                : new TimeColumn(table, columns.roles, options.timeFormat, options.zone, options.decimalMark);
    }

    boolean carriesAnchors() {
        return carried != null;
    }

    boolean hasOdometry() {
        return columns.odometry != null;
    }

    @Override
    public void take(Row row, Sink sink) {
        if (table.columns().size() != width) {
            columns = new RangeColumns(table, stem, options, anchors, rangesOnly);
            width = table.columns().size();
        }
        try {
            row.requireSound();
            long when = sink.timeOf(row);
            String fleet = row.isEmpty(columns.fleet) ? options.fleet : ids.read(row, columns.fleet, "fleet");
            double sigma = columns.sigma.isMissing(row) ? 0 : columns.metres(columns.sigma, row);
            if (sigma < 0) {
                throw new BadRowException("sigma " + sigma + " is negative");
            }
            if (columns.wide) {
                takeEachAnchor(row, fleet, when, sigma, sink);
            } else {
                sink.measured(measurement(row, fleet, when, sigma, sink));
            }
        } catch (BadRowException problem) {
            sink.skip(row, problem);
        }
    }

    /** A row that has a range and a peer is a range, whatever else it has. */
    private Measurement measurement(Row row, String fleet, long when, double sigma, Sink sink) {
        if (row.isEmpty(columns.range) || (columns.peer >= 0 && row.isEmpty(columns.peer))) {
            DifferenceColumns differences = columns.differences;
            if (differences != null && !differences.values().isMissing(row)) {
                return difference(row, differences, fleet, when, sigma);
            }
            if (columns.odometry != null && columns.odometry.hasTurn(row)) {
                return columns.odometry.read(row, fleet, when, node(row));
            }
            if (columns.fixes != null && columns.fixes.holdsOne(row)) {
                return columns.fixes.read(row, fleet, when, ids, anchors);
            }
        }
        if (columns.ranges.isEmpty()) {
            throw new BadRowException(
                    "the " + (columns.differences != null ? "difference" : columns.odometry != null ? "turn" : "anchor")
                            + " is empty");
        }
        return range(row, columns.ranges.get(0), fleet, when, sigma, sink);
    }

    private TimeDifference difference(Row row, DifferenceColumns differences, String fleet, long when, double sigma) {
        double metres = columns.metres(differences.values(), row);
        String node = node(row);
        String peer = numbered.peer(ids.read(row, columns.peer, "peer"));
        String reference = numbered.peer(ids.read(row, differences.reference(), "reference"));
        if (peer.equals(reference) || node.equals(peer) || node.equals(reference)) {
            throw new BadRowException("the node, the peer and the reference must be three devices");
        }
        return new TimeDifference(fleet, when, node, peer, reference, metres, sigma);
    }

    /** An x and y beside each range are the anchor's if they stay the same for one peer, and differ between peers. */
    private @Nullable PlaceColumns carriedPlaces() {
        if (columns.peer < 0
                || columns.ranges.isEmpty()
                || columns.roles.find(Field.X) < 0
                || columns.roles.find(Field.Y) < 0) {
            return null;
        }
        Map<String, String> places = new HashMap<>();
        long moved = table.sample().stream()
                .filter(row -> {
                    String place = row.text(columns.roles.find(Field.X)) + " " + row.text(columns.roles.find(Field.Y))
                            + " " + row.text(columns.roles.find(Field.Z));
                    return !places.computeIfAbsent(row.text(columns.peer), peer -> place)
                            .equals(place);
                })
                .count();
        boolean fixed = 10 * moved <= table.sample().size()
                && (places.size() < 2 || Set.copyOf(places.values()).size() > 1);
        return fixed || table.isDeviceShell()
                ? new PlaceColumns(table, columns.roles, options, RangeColumns.EXAMPLE, "--unit")
                : null;
    }

    private void takeEachAnchor(Row row, String fleet, long when, double sigma, Sink sink) {
        for (Ranges column : columns.ranges) {
            try {
                if (!column.values().isMissing(row) && wasHeard(row, column.values())) {
                    sink.measured(range(row, column, fleet, when, sigma, sink));
                }
            } catch (BadRowException problem) {
                sink.skip(row, problem);
            }
        }
    }

    private boolean wasHeard(Row row, NumberColumn column) {
        double written = column.written(column.read(row));
        boolean filler = written > LEAST_NOT_HEARD
                && Math.abs(written - Math.rint(written)) < 1e-4
                && NOT_HEARD.contains(Math.round(written));
        if (written <= 0 || filler) {
            findings.warn(
                    table.name() + ":" + row.line(),
                    "a range of " + (filler ? "exactly " + Math.round(written) : "0 or less")
                            + " is taken to mean that the anchor was not heard");
        }
        return written > 0 && !filler;
    }

    private Range range(Row row, Ranges column, String fleet, long when, double sigma, Sink sink) {
        double distance = columns.metres(column.values(), row);
        String node = node(row, column);
        String peer = peer(row, column);
        if (distance < 0) {
            throw new BadRowException("the range is negative: " + distance + " m");
        }
        if (node.equals(peer)) {
            throw new BadRowException(Quote.of(node) + " ranges to itself");
        }
        if (carried != null && !carried.isMissing(row)) {
            sink.anchor(new Anchor(fleet, peer, carried.point(row), 0, options.frame));
        }
        return new Range(fleet, when, node, peer, distance, sigma);
    }

    private String node(Row row, Ranges column) {
        return column.node() != null ? column.node() : node(row);
    }

    private String node(Row row) {
        if (columns.node < 0 && columns.soleNode != null) {
            return columns.soleNode;
        }
        String id = ids.read(row, columns.node, "node");
        return columns.isAnchorsFrame(row) ? numbered.peer(id) : numbered.node(id);
    }

    private String peer(Row row, Ranges column) {
        if (column.peer() != null) {
            return column.peer();
        }
        Slot slot = column.slot();
        String id = ids.read(row, slot == null ? columns.peer : slot.id(), "peer");
        return slot != null && slot.holdsTag(row) ? numbered.node(id) : numbered.peer(id);
    }
}
