package io.rangeflow.logs;

import io.rangeflow.logs.internal.Quote;
import io.rangeflow.logs.internal.table.Row;
import io.rangeflow.logs.internal.table.Table;
import java.util.List;

/**
 * Keeps tags and anchors apart in a log that numbers both from 0, as Decawave's and Nooploop's kits do. There tag 0
 * becomes {@code T0}, and anchor 0 becomes {@code A0} if that is what the anchors call it.
 */
final class NumberedIds {
    private final AnchorIndex anchors;
    private final boolean idByIdToo;
    private final boolean prefixAnchors;
    private final boolean prefixTags;

    /** Where the first rows are {@code few}, or name peers in slots, each later id is judged by itself as well. */
    NumberedIds(Table table, RangeColumns columns, AnchorIndex anchors, boolean few) {
        this.anchors = anchors;
        List<Row> sample = table.sample();
        boolean peersAreAnchors = columns.peer < 0
                || columns.ranges.isEmpty()
                || table.columns().get(columns.peer).key().contains("anchor")
                || (!table.hasHeader() && sample.stream().allMatch(row -> anchors.hasId(row.text(columns.peer))));
        idByIdToo = peersAreAnchors && (few || columns.ranges.stream().anyMatch(column -> column.slot() != null));
        prefixAnchors = peersAreAnchors
                && !sample.isEmpty()
                && sample.stream().map(row -> row.text(columns.peer)).noneMatch(anchors::hasId)
                && sample.stream()
                        .map(row -> row.text(columns.peer))
                        .anyMatch(id -> isNumber(id) && anchors.hasId("A" + id));
        String clash = sample.stream()
                .filter(row -> !columns.isAnchorsFrame(row))
                .map(row -> row.text(columns.node))
                .filter(id -> isNumber(id) && anchors.hasId(id))
                .findFirst()
                .orElse(null);
        prefixTags = peersAreAnchors && clash != null;
        if (prefixAnchors) {
            table.warn("the anchors are numbered, and are taken to be those with an A before the number");
        }
        if (clash != null && prefixTags) {
            table.warn("tags and anchors share numbers, so tag " + Quote.plain(clash) + " is called T"
                    + Quote.plain(clash) + ", and so on");
        }
    }

    String node(String id) {
        return (prefixTags || (idByIdToo && anchors.hasId(id))) && isNumber(id) ? "T" + id : id;
    }

    String peer(String id) {
        return (prefixAnchors || (idByIdToo && !anchors.hasId(id) && anchors.hasId("A" + id))) && isNumber(id)
                ? "A" + id
                : id;
    }

    private static boolean isNumber(String id) {
        return !id.isEmpty() && id.chars().allMatch(c -> c >= '0' && c <= '9');
    }
}
