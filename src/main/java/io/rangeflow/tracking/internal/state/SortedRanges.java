package io.rangeflow.tracking.internal.state;

import io.rangeflow.model.Range;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * One window's ranges as flat arrays, in the one order that makes the positions depend on the set of ranges alone, with
 * exact repeats dropped and ids resolved. Each range is read once, a few at a time so that the waits for memory overlap.
 */
final class SortedRanges {
    private static final Comparator<Range> AT_ONE_INSTANT = Comparator.comparing(Range::node)
            .thenComparing(Range::peer)
            .thenComparingDouble(Range::distance)
            .thenComparingDouble(Range::sigma);

    private static final int BATCH = 64;

    int size;
    long[] time = new long[0];
    double[] distance = new double[0];
    float[] sigma = new float[0];

    /** The device numbers of each range's node and peer. */
    int[] ends = new int[0];

    /** After {@link #merge}: each one's epoch, or 0 for a range. */
    int[] epoch = new int[0];

    private final DeviceTable table;

    /** Keeps the compiler from dropping the reads that only fill the cache. */
    @SuppressWarnings("unused")
    private int touched;

    SortedRanges(DeviceTable table) {
        this.table = table;
    }

    /** Takes a window, and sorts it in place unless it is in order already. */
    void fill(List<Range> ranges) {
        if (ranges.size() > time.length) {
            int room = ranges.size() + ranges.size() / 4;
            time = new long[room];
            distance = new double[room];
            sigma = new float[room];
            ends = new int[2 * room];
        }
        if (!copy(ranges)) {
            ranges.sort(Comparator.comparingLong(Range::time));
            copy(ranges);
        }
    }

    /** Puts pseudoranges among the ranges, in the order of time. */
    void merge(List<Arrivals.Arrival> arrivals) {
        int range = size - 1;
        size += arrivals.size();
        if (size > time.length) {
            time = Arrays.copyOf(time, 2 * size);
            distance = Arrays.copyOf(distance, 2 * size);
            sigma = Arrays.copyOf(sigma, 2 * size);
            ends = Arrays.copyOf(ends, 4 * size);
        }
        epoch = new int[size];
        for (int to = size - 1; to > range; to--) {
            Arrivals.Arrival arrival = arrivals.get(to - range - 1);
            if (range >= 0 && time[range] > arrival.time()) {
                set(to, time[range], distance[range], sigma[range], ends[2 * range], ends[2 * range + 1]);
                range--;
            } else {
                set(
                        to,
                        arrival.time(),
                        arrival.range(),
                        arrival.sigma(),
                        arrival.node().number,
                        arrival.anchor().number);
                epoch[to] = arrival.epoch();
            }
        }
    }

    private void set(int at, long when, double metres, float noise, int node, int peer) {
        time[at] = when;
        distance[at] = metres;
        sigma[at] = noise;
        ends[2 * at] = node;
        ends[2 * at + 1] = peer;
    }

    /** Returns false as soon as a range is out of the order of time. Those of one instant it sorts itself. */
    private boolean copy(List<Range> ranges) {
        size = 0;
        int sortedTo = 0;
        for (int k = 0; k < ranges.size(); k++) {
            if (k % BATCH == 0) {
                touch(ranges, k);
            }
            boolean tied = k < sortedTo;
            if (!tied) {
                long instant = ranges.get(k).time();
                if (size > 0 && instant < time[size - 1]) {
                    return false;
                }
                do {
                    sortedTo++;
                } while (sortedTo < ranges.size() && ranges.get(sortedTo).time() == instant);
                if (sortedTo > k + 1) {
                    ranges.subList(k, sortedTo).sort(AT_ONE_INSTANT);
                }
            }
            Range range = ranges.get(k);
            if (!tied || AT_ONE_INSTANT.compare(ranges.get(k - 1), range) != 0) {
                set(
                        size++,
                        range.time(),
                        range.distance(),
                        (float) range.sigma(),
                        table.numberOf(range.node()),
                        table.numberOf(range.peer()));
            }
        }
        return true;
    }

    private void touch(List<Range> ranges, int from) {
        int to = Math.min(from + BATCH, ranges.size());
        int read = 0;
        for (int k = from; k < to; k++) {
            read += (int) ranges.get(k).time();
        }
        for (int k = from; k < to; k++) {
            read += ranges.get(k).node().hashCode() + ranges.get(k).peer().hashCode();
        }
        touched += read;
    }
}
