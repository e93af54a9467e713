package io.rangeflow.tracking.internal;

import io.rangeflow.model.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * One window's ranges, dealt to the nodes at their ends. A node's ranges are entries {@code node.from} up to
 * {@code node.to} of the arrays, in the order of time; a range between two nodes of the shard is there twice.
 */
final class Inbox {
    /** Ranges reach a window in any order. Sorting them makes the positions depend on the set of ranges alone. */
    private static final Comparator<Range> CANONICAL = (a, b) -> {
        if (a.time() != b.time()) {
            return Long.compare(a.time(), b.time());
        }
        int order = a.node().compareTo(b.node());
        order = order != 0 ? order : a.peer().compareTo(b.peer());
        order = order != 0 ? order : Double.compare(a.distance(), b.distance());
        return order != 0 ? order : Double.compare(a.sigma(), b.sigma());
    };

    /** The nodes of this shard that have a range in the window, in the order in which they first appear. */
    final List<Node> awake = new ArrayList<>();

    long[] time = new long[0];
    double[] range = new double[0];
    float[] sigma = new float[0];

    /** Seconds since the link's previous range, or the node's usual interval for a new link. */
    float[] gap = new float[0];

    Link[] link = new Link[0];

    private final Roster roster;

    /** The devices at the ends of the window's ranges, each once, indexed by {@link Device#slot}. */
    private final List<Device> present = new ArrayList<>();

    private int[] ends = new int[0];
    private int[] next = new int[0];
    private int[] peer = new int[0];

    Inbox(Roster roster) {
        this.roster = roster;
    }

    /** How many entries the arrays hold. */
    int size() {
        return awake.isEmpty() ? 0 : awake.get(awake.size() - 1).to;
    }

    /** Takes a window, notes each range on its links, and returns how many were exact repeats. */
    int fill(List<Range> ranges) {
        ranges.sort(CANONICAL);
        makeRoom(2 * ranges.size());
        int repeats = findEnds(ranges);
        awake.clear();
        int filled = 0;
        for (int slot = 0; slot < present.size(); slot++) {
            Device device = present.get(slot);
            int count = next[slot];
            device.slot = -1;
            next[slot] = -1;
            if (device.own && device.anchor == null) {
                Node node = roster.nodeOf(device);
                node.from = next[slot] = filled;
                node.to = filled += count;
                awake.add(node);
            }
        }
        for (int k = 0; k < ranges.size(); k++) {
            if (ends[2 * k] >= 0) {
                deal(ranges.get(k), ends[2 * k], ends[2 * k + 1]);
                deal(ranges.get(k), ends[2 * k + 1], ends[2 * k]);
            }
        }
        for (Node node : awake) {
            listen(node);
        }
        return repeats;
    }

    /** Fills {@link #present} and {@link #ends}, and counts each device's ranges in {@link #next}. */
    private int findEnds(List<Range> ranges) {
        present.clear();
        int repeats = 0;
        Range previous = null;
        for (int k = 0; k < ranges.size(); k++) {
            Range current = ranges.get(k);
            if (previous != null && CANONICAL.compare(previous, current) == 0) {
                ends[2 * k] = -1;
                repeats++;
            } else {
                ends[2 * k] = count(roster.device(current.node()));
                ends[2 * k + 1] = count(roster.device(current.peer()));
            }
            previous = current;
        }
        return repeats;
    }

    private int count(Device device) {
        if (device.slot < 0) {
            device.slot = present.size();
            next[device.slot] = 0;
            present.add(device);
        }
        next[device.slot]++;
        return device.slot;
    }

    private void deal(Range measured, int to, int other) {
        if (next[to] >= 0) {
            int at = next[to]++;
            time[at] = measured.time();
            range[at] = measured.distance();
            sigma[at] = (float) measured.sigma();
            peer[at] = other;
        }
    }

    private void listen(Node node) {
        Links links = node.links;
        node.metSomeone = false;
        for (int at = node.from; at < node.to; at++) {
            Device other = present.get(peer[at]);
            Link heard = links.to(other);
            if (other.anchor != null) {
                range[at] = Math.max(range[at] - other.anchor.offset(), 0);
            }
            boolean fresh = heard.time == Device.NEVER;
            node.metSomeone |= fresh;
            gap[at] = (float) (fresh ? links.interval() : (time[at] - heard.time) * Numbers.SECONDS_PER_MICRO);
            links.record(heard, time[at], range[at], sigma[at]);
            link[at] = heard;
        }
        node.heardAt = time[node.to - 1];
        links.keepFrom(Math.min(time[node.from], node.heardAt - links.lifetime()));
    }

    private void makeRoom(int entries) {
        if (entries > time.length) {
            int size = entries + entries / 4;
            time = new long[size];
            range = new double[size];
            sigma = new float[size];
            gap = new float[size];
            link = Arrays.copyOf(link, size);
            ends = new int[size];
            next = new int[size];
            peer = new int[size];
        }
    }
}
