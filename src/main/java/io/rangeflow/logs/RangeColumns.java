package io.rangeflow.logs;

import io.rangeflow.logs.internal.BadRowException;
import io.rangeflow.logs.internal.Quote;
import io.rangeflow.logs.internal.table.ClockUnit;
import io.rangeflow.logs.internal.table.Column;
import io.rangeflow.logs.internal.table.ColumnSpec;
import io.rangeflow.logs.internal.table.Field;
import io.rangeflow.logs.internal.table.LengthUnit;
import io.rangeflow.logs.internal.table.Roles;
import io.rangeflow.logs.internal.table.Roles.Link;
import io.rangeflow.logs.internal.table.Row;
import io.rangeflow.logs.internal.table.Table;
import io.rangeflow.logs.internal.values.NumberColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Where a range log keeps its nodes, peers and ranges: one range a row, or one column an anchor. It may hold the other kinds of measurement too, or only those. */
final class RangeColumns {
    /** A column of ranges. A node or peer that is null is in the row: the peer in its slot, if it has one. */
    record Ranges(
            NumberColumn values,
            @Nullable String node,
            @Nullable String peer,
            @Nullable Slot slot) {}

    static final String EXAMPLE = "time,node,peer,range or, for one column an anchor, --columns time,@A1,@A2,@A3";

    final Roles roles;
    final List<Ranges> ranges = new ArrayList<>();
    final boolean wide;
    final int node;
    final int peer;
    final int fleet;
    final NumberColumn sigma;

    final @Nullable DifferenceColumns differences;
    final @Nullable OdometryColumns odometry;
    final @Nullable FixColumns fixes;

    /** The column of ranges in a log that has just one; otherwise -1. */
    final int range;

    /** The node of rows that name none. */
    final @Nullable String soleNode;

    private final int ownRole;
    private final int unit;
    private final Table table;
    private final ReadOptions options;

    RangeColumns(Table table, String stem, ReadOptions options, AnchorIndex anchors, boolean rangesOnly) {
        this.table = table;
        this.options = options;
        roles = new Roles(table, table.takesColumns() ? options.columns : ColumnSpec.AUTOMATIC, "--columns");
        roles.find(Field.TIME);
        List<Slot> numbered = Slot.in(table.columns());
        if (Slot.holdAllRanges(numbered, table.columns())) {
            roles.ruleOut(Field.RANGE);
        }
        boolean others = !rangesOnly && numbered.isEmpty() && roles.links().isEmpty();
        fixes = others ? FixColumns.of(table, roles, options) : null;
        differences = others ? DifferenceColumns.of(table, roles, options) : null;
        odometry = others && OdometryColumns.areIn(roles) && !namesPeersOtherwise(stem, anchors)
                ? new OdometryColumns(table, roles, options, "--unit")
                : null;
        boolean rangeless = holdsOnlyOtherKinds();
        List<Link> links = rangeless || !roles.links().isEmpty() || roles.find(Field.PEER) >= 0
                ? roles.links()
                : headedByAnchors(anchors);
        List<Slot> slots = slots(numbered, links, anchors);
        wide = !links.isEmpty() || !slots.isEmpty();
        int first = rangeless
                ? -1
                : !slots.isEmpty() ? slots.get(0).range() : wide ? links.get(0).index() : rangeColumn(rangesOnly);
        range = wide ? -1 : first;
        if (rangeless) {
            peer = differences == null ? -1 : roles.require(DifferenceColumns.EXAMPLE, Field.PEER);
        } else if (!slots.isEmpty()) {
            peer = -1;
            slots.forEach(slot -> ranges.add(new Ranges(distances(slot.range()), null, null, slot)));
        } else if (wide) {
            peer = -1;
            links.forEach(link -> ranges.add(new Ranges(distances(link.index()), link.node(), link.peer(), null)));
        } else {
            NumberColumn values = distances(first);
            peer = roles.find(Field.PEER) >= 0 || !idsAreAnchors(anchors)
                    ? roles.find(Field.PEER)
                    : roles.find(Field.ID);
            ranges.add(new Ranges(values, null, peer < 0 ? anchorNamedByFile(stem, anchors) : null, null));
        }
        node = NodeColumn.of(table, roles, peer, options.node != null);
        soleNode = options.node == null && table.isDeviceShell() ? "tag" : options.node;
        boolean needsNode =
                differences != null || odometry != null || ranges.stream().anyMatch(column -> column.node() == null);
        if (node < 0 && soleNode == null && needsNode) {
            throw table.refusal(
                    "has no node column; if it is the log of one node, name that with --node, as in --node tag");
        }
        if (node >= 0 && options.node != null) {
            table.warn("--node is not used, since a column names the nodes");
        }
        ownRole = slots.isEmpty() || slots.get(0).role() < 0
                ? -1
                : table.columns().stream().map(Column::key).toList().indexOf("role");
        fleet = roles.find(Field.FLEET);
        int units = options.unit == null && options.soundSpeed == 0 ? roles.find(Field.UNIT) : -1;
        // A "unit" may also be a device's number.
        unit = table.sample().stream().anyMatch(row -> LengthUnit.named(row.text(units)) != null) ? units : -1;
        int measured = rangeless && differences != null ? differences.index() : first;
        sigma = sigmas(measured < 0 ? -1 : roles.find(Field.SIGMA), Math.max(measured, 0));
    }

    /** The metres in one of the row's columns of lengths, in the row's own unit if it has a cell for that. */
    double metres(NumberColumn column, Row row) {
        if (row.isEmpty(unit)) {
            return column.read(row);
        }
        LengthUnit own = LengthUnit.named(row.text(unit));
        if (own == null) {
            throw new BadRowException("unit " + Quote.of(row.text(unit)) + " is not " + LengthUnit.CHOICES);
        }
        return column.read(row, own);
    }

    /** Whether a row of slots was reported by an anchor, so that its node is one. */
    boolean isAnchorsFrame(Row row) {
        return ownRole >= 0 && row.text(ownRole).equals(Slot.ANCHOR);
    }

    static Predicate<Column> expected(ReadOptions options, AnchorIndex anchors) {
        return Roles.expecting(
                        options.columns,
                        Field.TIME,
                        Field.DATE,
                        Field.NODE,
                        Field.PEER,
                        Field.ID,
                        Field.RANGE,
                        Field.TRAVEL_TIME,
                        Field.REFERENCE,
                        Field.DIFFERENCE,
                        Field.TURN,
                        Field.SIGMA,
                        Field.FLEET,
                        Field.X,
                        Field.Y,
                        Field.LATITUDE,
                        Field.LONGITUDE,
                        Field.ACCURACY)
                .or(column -> anchors.headedBy(column) != null || anchors.mentionedBy(column) != null);
    }

    /** Whether the peers are in the headings, the file's name or a bare id, so that a distance beside a turn is a range. */
    private boolean namesPeersOtherwise(String stem, AnchorIndex anchors) {
        List<Column> columns = table.columns();
        long headed = columns.stream()
                .filter(column -> anchors.headedBy(column) != null || anchors.mentionedBy(column) != null)
                .count();
        boolean byId = roles.spare().stream()
                .filter(index -> Field.ID.rank(columns.get(index)) >= 0)
                .anyMatch(index -> table.sample().stream().anyMatch(row -> anchors.hasId(row.text(index))));
        return headed > 1 || byId || anchors.headedBy(Column.of(stem)) != null;
    }

    /** With no peers, a column of distances is the odometry's. */
    private boolean holdsOnlyOtherKinds() {
        if (fixes == null && differences == null && odometry == null) {
            return false;
        }
        return roles.find(Field.RANGE, Field.TRAVEL_TIME) < 0 || (odometry != null && roles.find(Field.PEER) < 0);
    }

    /** The ids in a row outrank headings and flags, unless they are not the anchors' ids. */
    private List<Slot> slots(List<Slot> numbered, List<Link> links, AnchorIndex anchors) {
        List<Slot> slots = new ArrayList<>(numbered);
        if (!roles.links().isEmpty()) {
            slots.removeIf(
                    slot -> links.stream().noneMatch(link -> link.index() == slot.range() && link.node() == null));
        }
        if (slots.isEmpty() || links.isEmpty()) {
            return slots.isEmpty() || roles.find(Field.RANGE) >= 0 ? List.of() : slots;
        }
        boolean known = slots.size() >= links.size()
                && table.sample().stream()
                        .anyMatch(row -> slots.stream().anyMatch(slot -> anchors.hasIdOrNumber(row.text(slot.id()))));
        String ids = Quote.of(table.columns().get(slots.get(0).id()).name());
        table.warn(
                known
                        ? "the anchor of each range is read from " + ids + " and so on"
                        : "the ids in " + ids + " are not the anchors', so each column is taken to keep its anchor");
        return known ? slots : List.of();
    }

    private int rangeColumn(boolean rangesOnly) {
        if ((soundSpeed() > 0 || roles.find(Field.RANGE) < 0) && roles.find(Field.TRAVEL_TIME) >= 0) {
            if (soundSpeed() == 0) {
                throw table.refusal(
                        "holds travel times; give their speed in metres a second, as in --sound-speed 1500");
            }
            return roles.find(Field.TRAVEL_TIME);
        }
        if (roles.find(Field.RANGE) < 0
                && rangesOnly
                && roles.candidates(Field.DIFFERENCE) > 0
                && roles.candidates(Field.REFERENCE) > 0) {
            throw table.refusal(
                    "holds time differences, and only ranges are of use here; \"rangeflow replay\" reads it");
        }
        if (roles.find(Field.RANGE) < 0 && !rangesOnly && roles.candidates(Field.REFERENCE) > 0) {
            throw roles.missing("difference", DifferenceColumns.EXAMPLE);
        }
        if (roles.find(Field.RANGE) < 0 && roles.find(Field.PEER) < 0 && table.hasHeader()) {
            throw table.refusal(
                    roles.find(Field.X, Field.LATITUDE) >= 0
                            ? "holds no ranges, only positions: its columns are " + roles.headings()
                            : "has no range column among " + roles.headings()
                                    + "; name it with --columns range=HEADING or,"
                                    + " for one column an anchor, --columns @A1=HEADING,@A2=HEADING");
        }
        return roles.require(EXAMPLE, Field.RANGE);
    }

    private List<Link> headedByAnchors(AnchorIndex anchors) {
        List<Link> plain = headedBy(anchors::headedBy);
        return plain.isEmpty() && roles.find(Field.RANGE) < 0 ? headedBy(anchors::mentionedBy) : plain;
    }

    private List<Link> headedBy(Function<Column, @Nullable String> anchorOf) {
        List<Link> links = new ArrayList<>();
        List<String> others = new ArrayList<>();
        roles.find(Field.NODE, Field.ID);
        for (int index : roles.spare()) {
            Column column = table.columns().get(index);
            String anchor = anchorOf.apply(column);
            if (anchor == null) {
                others.add(column.name());
            } else if (links.stream().anyMatch(link -> link.peer().equals(anchor))) {
                throw table.refusal("more than one column could hold the ranges to anchor " + Quote.of(anchor)
                        + "; choose with --columns @" + Quote.plain(anchor) + "=HEADING, and so for the others");
            } else {
                links.add(new Link(index, null, anchor));
            }
        }
        if (links.size() < 2 && roles.find(Field.RANGE) >= 0) {
            return List.of();
        }
        others.removeIf(name -> links.stream()
                .noneMatch(link ->
                        isSibling(name, table.columns().get(link.index()).name())));
        if (!others.isEmpty()) {
            table.warn("no anchor matches the columns " + Quote.list(others) + ", so they are left out");
        }
        return links;
    }

    private static boolean isSibling(String heading, String other) {
        return heading.replaceAll("\\d", "").equals(other.replaceAll("\\d", ""))
                || (heading.length() == other.length() && (heading + other).matches("\\p{XDigit}+"));
    }

    /** A bare {@code id} is the peer's, unless the file is named after an anchor and the ids are not. */
    private boolean idsAreAnchors(AnchorIndex anchors) {
        int id = roles.find(Field.ID);
        return anchors.isEmpty()
                || roles.find(Field.NODE) >= 0
                || options.node != null
                || table.sample().stream().anyMatch(row -> anchors.resembling(row.text(id)) != null);
    }

    private String anchorNamedByFile(String stem, AnchorIndex anchors) {
        String anchor = anchors.hasId(stem) ? stem : anchors.headedBy(Column.of(stem));
        if (anchor == null) {
            throw table.refusal(
                    "has no peer column among " + roles.headings() + "; name it with --columns peer=HEADING,"
                            + " or name the file after the one anchor that it ranges to");
        }
        return anchor;
    }

    /** A sigma with no unit of its own has the range's. */
    private NumberColumn sigmas(int index, int rangeIndex) {
        boolean own = index >= 0 && !table.columns().get(index).unit().isEmpty();
        double speed = soundSpeed() > 0 || range >= 0 || wide
                ? soundSpeed()
                : DifferenceColumns.speed(table, rangeIndex, options);
        if (index >= 0 && !own && speed > 0) {
            ClockUnit time = options.travelUnit != null
                    ? options.travelUnit
                    : ClockUnit.named(table.columns().get(rangeIndex).unit());
            return NumberColumn.travelTimes(table, index, time, speed, options.decimalMark);
        }
        LengthUnit inherited = options.unit != null
                ? options.unit
                : LengthUnit.named(table.columns().get(rangeIndex).unit());
        return NumberColumn.lengths(
                table, index, "sigma", own ? null : inherited, "a heading such as \"sigma (m)\"", options.decimalMark);
    }

    private double soundSpeed() {
        return options.soundSpeed > 0 ? options.soundSpeed : table.usualSoundSpeed();
    }

    private NumberColumn distances(int index) {
        if (soundSpeed() == 0) {
            return NumberColumn.lengths(table, index, "range", options.unit, "--unit", options.decimalMark);
        }
        if (options.soundSpeed == 0) {
            table.warn("holds travel times, and sound is taken to go " + Math.round(soundSpeed())
                    + " m a second; if it does not, give --sound-speed");
        }
        return NumberColumn.travelTimes(table, index, options.travelUnit, soundSpeed(), options.decimalMark);
    }
}
