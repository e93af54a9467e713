package io.rangeflow.tracking.internal.state;

import io.rangeflow.model.Odometry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One window's ranges, dealt to the nodes at their ends. A node's ranges are entries {@code node.from} up to
 * {@code node.to} of the arrays, in the order of time; a range between two nodes of the shard is there twice.
 * Time differences are there as the pseudoranges of their {@link Arrivals}.
 */
public final class Inbox {

    /** The site is cut into strips of about this many nodes, whose state fits in a processor's cache. */
    private static final int NODES_A_STRIP = 100;

    private static final int MOST_STRIPS = 256;

    private static final Comparator<Odometry> STEPS = Comparator.comparing(Odometry::node)
            .thenComparingLong(Odometry::time)
            .thenComparingDouble(Odometry::distance)
            .thenComparingDouble(Odometry::turn);

    /** So many of a node's ranges in a window have their {@link #scatter} measured, which is plenty. */
    public static final int SCATTER_SAMPLES = 4;

    /** The nodes of this shard that have a range in the window, in the order in which they take their turns. */
    public final List<Node> awake = new ArrayList<>();

    /** The nodes that have odometry in the window, in the order of their ids. */
    public final List<Node> driven = new ArrayList<>();

    private final Roster roster;
    private final SortedRanges sorted;
    private final Arrivals arrivals;

    /** By entry, or null in a window of ranges alone. */
    private int @Nullable [] epochs;

    /** By entry: the time and the peer's slot, side by side with the range and the sigma so that a deal is one write. */
    private long[] entries = new long[0];

    /** By entry, once its node has listened. */
    private int[] link = new int[0];

    private float[] gap = new float[0];
    private float[] scatter = new float[0];

    /** By slot: the devices at the ends of the window's ranges, each once, and their numbers. */
    private Device[] present = new Device[0];

    private int[] numbers = new int[0];
    private int slots;

    /** By device number: one more than its slot, or 0. */
    private int[] slotOf = new int[0];

    /** By device number: its link in the last node to have had one, which saves searching the links for each range. */
    private byte[] linkOf = new byte[0];

    private int[] next = new int[0];

    private int[] stripOf = new int[0];
    private int[] order = new int[0];
    private final int[] stripEnd = new int[MOST_STRIPS + 1];

    public Inbox(Roster roster) {
        this.roster = roster;
        sorted = new SortedRanges(roster.table);
        arrivals = new Arrivals(roster.table);
    }

    public long time(int entry) {
        return entries[3 * entry];
    }

    /** Once its node has listened, this is less the anchor's known offset. */
    public double range(int entry) {
        return Double.longBitsToDouble(entries[3 * entry + 1]);
    }

    /** The range's own sigma, or 0. */
    public float sigma(int entry) {
        return Float.intBitsToFloat((int) entries[3 * entry + 2]);
    }

    public Device peer(int entry) {
        return present[(int) (entries[3 * entry + 2] >> Integer.SIZE)];
    }

    /** What the pseudoranges of one transmission have in common, or 0 for a range. */
    public int epoch(int entry) {
        return epochs == null ? 0 : epochs[entry];
    }

    /** Its number in the node's {@link Links}, or -1 if there was no room for it there. */
    public int link(int entry) {
        return link[entry];
    }

    /** Seconds since the link's previous range, or the node's usual interval for a new link. */
    public double gap(int entry) {
        return gap[entry];
    }

    /** See {@link Links#scatter}. */
    public double scatter(int entry) {
        return scatter[entry];
    }

    /** Takes a window, and returns how many were exact repeats. */
    public int fill(ByKind window, Space space) {
        sorted.fill(window.ranges());
        int repeats = window.ranges().size() - sorted.size + arrivals.fill(window.differences(), space);
        epochs = null;
        if (!arrivals.all.isEmpty()) {
            sorted.merge(arrivals.all);
            epochs = new int[2 * sorted.size];
        }
        makeRoom(2 * sorted.size);
        int[] ends = sorted.ends;
        slots = 0;
        for (int end = 0; end < 2 * sorted.size; end++) {
            ends[end] = count(ends[end]);
        }
        lineUp(space);
        for (int k = 0; k < sorted.size; k++) {
            deal(k, ends[2 * k], ends[2 * k + 1]);
            deal(k, ends[2 * k + 1], ends[2 * k]);
        }
        return repeats + deal(window.odometry());
    }

    /** Odometry says nothing of a node that has never been ranged, and gives it no state. */
    private int deal(List<Odometry> odometry) {
        driven.clear();
        List<Odometry> distinct = odometry.isEmpty()
                ? odometry
                : odometry.stream().sorted(STEPS).distinct().toList();
        for (Odometry step : distinct) {
            Device device = roster.table.find(step.node());
            Node node = device == null ? null : device.node;
            if (node != null) {
                if (node.reckoning == null) {
                    node.reckoning = new Reckoning();
                }
                if (node.reckoning.pending.isEmpty()) {
                    driven.add(node);
                }
                node.reckoning.pending.add(step);
            }
        }
        return odometry.size() - distinct.size();
    }

    /** Counts one of a device's ranges in {@link #next}, and returns its slot. */
    private int count(int number) {
        if (number >= slotOf.length) {
            slotOf = Arrays.copyOf(slotOf, 2 * number + 1);
            linkOf = new byte[slotOf.length];
        }
        if (slotOf[number] == 0) {
            next[slots] = 0;
            numbers[slots] = number;
            slotOf[number] = ++slots;
        }
        next[slotOf[number] - 1]++;
        return slotOf[number] - 1;
    }

    /**
     * Fills {@link #awake} strip by strip across the site, and points {@link #next} at each node's first entry. In that
     * order a node's peers are still in the processor's cache from the nodes before it.
     */
    private void lineUp(Space space) {
        int strips = Math.min(1 + slots / NODES_A_STRIP, MOST_STRIPS);
        double perMetre = strips / (3 * space.spread + 1);
        for (int slot = 0; slot < slots; slot++) {
            Device device = roster.table.device(numbers[slot]);
            present[slot] = device;
            slotOf[numbers[slot]] = 0;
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
        for (int slot = 0; slot < slots; slot++) {
            if (next[slot] >= 0) {
                order[stripEnd[stripOf[slot]]++] = slot;
            }
        }
        awake.clear();
        int filled = 0;
        for (int k = 0; k < stripEnd[strips]; k++) {
            Node node = roster.nodeOf(present[order[k]]);
            node.from = filled;
            filled += next[order[k]];
            node.to = filled;
            next[order[k]] = node.from;
            awake.add(node);
        }
        Arrays.fill(stripEnd, 0, strips + 1, 0);
    }

    private void deal(int range, int to, int other) {
        if (next[to] >= 0) {
            if (epochs != null) {
                epochs[next[to]] = sorted.epoch[range];
            }
            int at = 3 * next[to]++;
            entries[at] = sorted.time[range];
            entries[at + 1] = Double.doubleToRawLongBits(sorted.distance[range]);
            entries[at + 2] =
                    (long) other << Integer.SIZE | Integer.toUnsignedLong(Float.floatToRawIntBits(sorted.sigma[range]));
        }
    }

    /** Notes a node's ranges on its links. Each node that is awake must listen once, before anything else it does. */
    public void listen(Node node) {
        Links links = node.links;
        node.metSomeone = false;
        for (int k = 0; k < links.size(); k++) {
            int number = links.peer(k).number;
            if (number < linkOf.length) {
                linkOf[number] = (byte) k;
            }
        }
        for (int at = node.from; at < node.to; at++) {
            Device other = peer(at);
            boolean arrival = epoch(at) != 0;
            if (other.knownOffset != 0) {
                double range = range(at) - other.knownOffset;
                entries[3 * at + 1] = Double.doubleToRawLongBits(arrival ? range : Math.max(range, 0));
            }
            int heard = linkOf[other.number];
            heard = links.leadsTo(heard, other, arrival) ? heard : links.find(other, arrival);
            if (heard < 0) {
                heard = links.add(other);
                node.metSomeone = true;
                gap[at] = (float) links.interval();
            } else {
                gap[at] = (float) ((time(at) - links.time(heard)) * Numbers.SECONDS_PER_MICRO);
            }
            if (at < node.from + SCATTER_SAMPLES) {
                scatter[at] = (float) links.scatter(heard, range(at), gap[at]);
            }
            links.record(heard, time(at), range(at), sigma(at));
            link[at] = heard;
            if (arrival) {
                refer(node, at);
            }
        }
        node.heardAt = time(node.to - 1);
        boolean full = links.size() == Links.MOST;
        if (links.keepFrom(Math.min(time(node.from), node.heardAt - links.lifetime())) || full) {
            for (int at = node.from; at < node.to; at++) {
                link[at] = links.find(peer(at), epoch(at) != 0);
            }
        }
    }

    /** Notes a pseudorange's difference from the one before it in its epoch, and that of the first from the last. */
    private void refer(Node node, int at) {
        int other = at - 1;
        double offset = 0;
        if (at == node.from || epoch(other) != epoch(at)) {
            for (other = at; other + 1 < node.to && epoch(other + 1) == epoch(at); other++) {
                offset = peer(other + 1).knownOffset;
            }
        }
        node.links.refer(link[at], peer(other), range(at) - (range(other) - offset));
    }

    private void makeRoom(int needed) {
        if (needed > link.length) {
            int size = needed + needed / 4;
            entries = new long[3 * size];
            link = new int[size];
            gap = new float[size];
            scatter = new float[size];
            present = new Device[size];
            numbers = new int[size];

            next = new int[size];
            stripOf = new int[size];
            order = new int[size];
        }
    }
}
