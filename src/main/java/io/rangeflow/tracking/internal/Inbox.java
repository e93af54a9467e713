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

    /** The site is cut into strips of about this many nodes, whose state fits in a processor's cache. */
    private static final int NODES_A_STRIP = 100;

    private static final int MOST_STRIPS = 256;

    /** The nodes of this shard that have a range in the window, in the order in which they take their turns. */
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
    private int[] stripOf = new int[0];
    private int[] order = new int[0];
    private final int[] stripEnd = new int[MOST_STRIPS + 1];

    Inbox(Roster roster) {
        this.roster = roster;
    }

    /** How many entries the arrays hold. */
    int size() {
        return awake.isEmpty() ? 0 : awake.get(awake.size() - 1).to;
    }

    /** Takes a window, and returns how many were exact repeats. */
    int fill(List<Range> ranges, Space space) {
        ranges.sort(CANONICAL);
        makeRoom(2 * ranges.size());
        int repeats = findEnds(ranges);
        lineUp(space);
        for (int k = 0; k < ranges.size(); k++) {
            if (ends[2 * k] >= 0) {
                deal(ranges.get(k), ends[2 * k], ends[2 * k + 1]);
                deal(ranges.get(k), ends[2 * k + 1], ends[2 * k]);
            }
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

    /**
     * Fills {@link #awake} strip by strip across the site, and points {@link #next} at each node's first entry. In that
     * order a node's peers are still in the processor's cache from the nodes before it.
     */
    private void lineUp(Space space) {
        int strips = Math.min(1 + present.size() / NODES_A_STRIP, MOST_STRIPS);
        double perMetre = strips / (3 * space.spread + 1);
        for (int slot = 0; slot < present.size(); slot++) {
            Device device = present.get(slot);
            device.slot = -1;
            if (device.own && device.anchor == null) {
                double strip = strips / 2.0 + (device.y - space.centre.y) * perMetre;
                stripOf[slot] = (int) Numbers.clamp(strip, 0, strips - 1);
                stripEnd[stripOf[slot] + 1]++;
            } else {
                next[slot] = -1;
            }
        }
        for (int strip = 0; strip < strips; strip++) {
            stripEnd[strip + 1] += stripEnd[strip];
        }
        for (int slot = 0; slot < present.size(); slot++) {
            if (next[slot] >= 0) {
                order[stripEnd[stripOf[slot]]++] = slot;
            }
        }
        awake.clear();
        int filled = 0;
        for (int k = 0; k < stripEnd[strips]; k++) {
            Node node = roster.nodeOf(present.get(order[k]));
            node.from = filled;
            filled += next[order[k]];
            node.to = filled;
            next[order[k]] = node.from;
            awake.add(node);
        }
        Arrays.fill(stripEnd, 0, strips + 1, 0);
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

    /** Notes a node's ranges on its links. Each node that is awake must listen once, before anything else it does. */
    void listen(Node node) {
        Links links = node.links;
        links.beginWindow();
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
            link = new Link[size];
            ends = new int[size];
            next = new int[size];
            peer = new int[size];
            stripOf = new int[size];
            order = new int[size];
        }
    }
}
