package io.rangeflow.events.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A spatial hash of nodes, which finds those around a place at a cost that does not grow with their number. */
final class SpatialHash {
    private final double perMetre;
    private @Nullable Entry[] buckets = new Entry[64];
    private int count;

    /** A node's place in the grid. The entries of a bucket are chained through themselves. */
    static class Entry {
        private boolean placed;
        private int column;
        private int row;
        private double x;
        private double y;
        private @Nullable Entry next;
        private @Nullable Entry before;
    }

    /** With cells twice as wide as the longest reach, a search looks into four at most. */
    SpatialHash(double longestReach) {
        perMetre = 1 / (2 * longestReach);
    }

    void put(Entry entry, double x, double y) {
        entry.x = x;
        entry.y = y;
        if (entry.placed && entry.column == cell(x) && entry.row == cell(y)) {
            return;
        }
        remove(entry);
        if (++count > buckets.length / 4) {
            grow();
        }
        entry.column = cell(x);
        entry.row = cell(y);
        entry.placed = true;
        link(entry);
    }

    void remove(Entry entry) {
        if (!entry.placed) {
            return;
        }
        if (entry.before == null) {
            buckets[bucket(entry.column, entry.row)] = entry.next;
        } else {
            entry.before.next = entry.next;
        }
        if (entry.next != null) {
            entry.next.before = entry.before;
        }
        entry.placed = false;
        count--;
    }

    /** Adds the other entries within {@code reach} of one, which may be of another grid, in no particular order. */
    void around(Entry centre, double reach, List<Entry> found) {
        for (long column = cell(centre.x - reach); column <= cell(centre.x + reach); column++) {
            for (long row = cell(centre.y - reach); row <= cell(centre.y + reach); row++) {
                for (Entry entry = buckets[bucket((int) column, (int) row)]; entry != null; entry = entry.next) {
                    double dx = entry.x - centre.x;
                    double dy = entry.y - centre.y;
                    if (entry.column == column
                            && entry.row == row
                            && entry != centre
                            && dx * dx + dy * dy < reach * reach) {
                        found.add(entry);
                    }
                }
            }
        }
    }

    private int cell(double metres) {
        return (int) Math.floor(metres * perMetre);
    }

    /** The cells of a column are side by side, so that a search touches little memory. */
    private int bucket(int column, int row) {
        return (((column * 0x9E3779B9) >>> 8) + row) & (buckets.length - 1);
    }

    private void link(Entry entry) {
        int bucket = bucket(entry.column, entry.row);
        entry.before = null;
        entry.next = buckets[bucket];
        if (entry.next != null) {
            entry.next.before = entry;
        }
        buckets[bucket] = entry;
    }

    private void grow() {
        @Nullable Entry[] old = buckets;
        buckets = new Entry[2 * old.length];
        for (Entry first : old) {
            for (Entry entry = first; entry != null; ) {
                Entry next = entry.next;
                link(entry);
                entry = next;
            }
        }
    }
}
