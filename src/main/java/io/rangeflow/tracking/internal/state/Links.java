package io.rangeflow.tracking.internal.state;

import io.rangeflow.model.Times;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The links that one node has heard lately, as flat arrays. "Lately" follows the node's own rate of ranging. Each end
 * of a link keeps its own record of it. The time differences that an anchor is in make a link of their own, whose
 * ranges are pseudoranges.
 */
public final class Links {
    /** More peers than this add nothing to a position. The stalest makes way. */
    static final int MOST = 64;

    /** A link is dropped after this many of the node's usual intervals, so that it survives a few lost ranges. */
    private static final double LIFETIME_INTERVALS = 4;

    /** Seconds. */
    private static final double SHORTEST_LIFETIME = 1;

    private static final double LONGEST_LIFETIME = 4 * 3600;

    /** The interval that is assumed, in seconds, until a link has been heard twice. */
    private static final double FIRST_INTERVAL = 2.5;

    /** The share of the way that {@link #interval} moves toward each new one, and {@link #lasting} toward a residual. */
    private static final double INTERVAL_GAIN = 0.1;

    private static final float LASTING_GAIN = 0.25f;

    // The columns of values. The methods of the same names say what they hold.
    private static final int SIGMA = 0;
    private static final int RESIDUAL = 1;
    private static final int WEIGHT = 2;
    private static final int LASTING = 3;

    /** By how much the latest range differed from the one before, and in how many seconds, or 0 for a new link. */
    private static final int STEP = 4;

    private static final int GAP = 5;

    /** The mean range at rest, less the latest. */
    private static final int REST = 6;

    private static final int REST_COUNT = 7;
    private static final int STRIDE = 8;

    private static final double[] NONE = {};

    private Device[] peers = new Device[12];
    private long[] times = new long[peers.length];
    private double[] ranges = new double[peers.length];
    private float[] values = new float[peers.length * STRIDE];

    /** By link, once there is one of time differences: see {@link #reference} and {@link #difference}. */
    private @Nullable Device @Nullable [] references;

    private double[] differences = NONE;
    private int size;
    private int anchors;
    private int arrivals;

    /** The usual seconds between two ranges of one link, or 0 while unknown. */
    private double interval;

    public int size() {
        return size;
    }

    /** How many lead to anchors that are neither faulty nor roughly placed, as of its latest turn. */
    public int anchors() {
        return anchors;
    }

    /** How many are of time differences. */
    public int arrivals() {
        return arrivals;
    }

    /** For a link of time differences, another anchor of its latest epoch; null for a link of ranges. */
    public @Nullable Device reference(int link) {
        return references == null ? null : references[link];
    }

    /** The metres to its peer less those to its {@link #reference}, as measured but for their known offsets. */
    public double difference(int link) {
        return differences[link];
    }

    void refer(int link, Device reference, double difference) {
        if (references == null) {
            references = new Device[MOST];
            differences = new double[MOST];
        }
        references[link] = reference;
        differences[link] = difference;
    }

    /** How many peers that are nodes share an error with it, if tracks keep theirs as those that odometry moves do. */
    public int sharers() {
        return Math.max(size - anchors - 1, 1);
    }

    public Device peer(int link) {
        return peers[link];
    }

    /** When the latest range was measured. */
    public long time(int link) {
        return times[link];
    }

    /** The latest range, less its anchor's known offset. */
    public double range(int link) {
        return ranges[link];
    }

    /** The sigma that came with it, or 0. */
    public double sigma(int link) {
        return values[link * STRIDE + SIGMA];
    }

    /** Whether a range of this link has been compared with the present track. */
    public boolean isCompared(int link) {
        return values[link * STRIDE + WEIGHT] >= 0;
    }

    /** The latest such range, less its bias and less the distance. */
    public double residual(int link) {
        return values[link * STRIDE + RESIDUAL];
    }

    /** The running mean of the residuals. */
    public double lasting(int link) {
        return values[link * STRIDE + LASTING];
    }

    /** How far the latest was trusted, from 0 to 1. */
    public double weight(int link) {
        return isCompared(link) ? values[link * STRIDE + WEIGHT] : 0;
    }

    /** The latest range less the mean of those since the node came to rest, and how many are in that mean. */
    public double changeSinceRest(int link) {
        return -values[link * STRIDE + REST];
    }

    public double restCount(int link) {
        return values[link * STRIDE + REST_COUNT];
    }

    public boolean knowsInterval() {
        return interval > 0;
    }

    public double interval() {
        return interval > 0 ? interval : FIRST_INTERVAL;
    }

    /** Microseconds for which a link counts after its latest range. */
    public long lifetime() {
        return (long) (Times.MICROS_PER_SECOND
                * Numbers.clamp(LIFETIME_INTERVALS * interval(), SHORTEST_LIFETIME, LONGEST_LIFETIME));
    }

    public void compare(int link, double residual, double weight) {
        int at = link * STRIDE;
        float last = values[at + LASTING];
        // A range that fits after one that did not starts the mean afresh: the path has cleared, or the place is
        // mended.
        boolean continues = isCompared(link) && weight < 2 * values[at + WEIGHT] + 0.5;
        values[at + LASTING] = continues ? last + LASTING_GAIN * ((float) residual - last) : (float) residual;
        values[at + RESIDUAL] = (float) residual;
        values[at + WEIGHT] = (float) weight;
    }

    public void forgetComparison(int link) {
        values[link * STRIDE + RESIDUAL] = values[link * STRIDE + LASTING] = 0;
        values[link * STRIDE + WEIGHT] = -1;
    }

    /** Takes the latest range into the mean at rest, or starts that mean afresh with it. */
    public void rest(int link, boolean afresh) {
        float count = afresh ? 1 : values[link * STRIDE + REST_COUNT] + 1;
        values[link * STRIDE + REST] *= 1 - 1 / count;
        values[link * STRIDE + REST_COUNT] = count;
    }

    boolean leadsTo(int link, Device peer, boolean ofDifferences) {
        return link < size && peers[link] == peer && (reference(link) != null) == ofDifferences;
    }

    /** The link to {@code peer}, or -1. */
    int find(Device peer, boolean ofDifferences) {
        for (int link = 0; link < size; link++) {
            if (leadsTo(link, peer, ofDifferences)) {
                return link;
            }
        }
        return -1;
    }

    /** Adds a link that has no range yet. */
    int add(Device peer) {
        int link = size;
        if (size == MOST) {
            link = 0;
            for (int k = 1; k < size; k++) {
                link = times[k] < times[link] ? k : link;
            }
        } else if (size++ == peers.length) {
            peers = Arrays.copyOf(peers, link + link / 2);
            times = Arrays.copyOf(times, peers.length);
            ranges = Arrays.copyOf(ranges, peers.length);
            values = Arrays.copyOf(values, peers.length * STRIDE);
        }
        if (references != null) {
            references[link] = null;
        }
        peers[link] = peer;
        times[link] = Device.NEVER;
        Arrays.fill(values, link * STRIDE, (link + 1) * STRIDE, 0);
        forgetComparison(link);
        return link;
    }

    /**
     * The square of how far a new range lies off the line through the link's last two, scaled to be the variance of
     * their white noise on average; or NaN. No position has a part in it.
     */
    double scatter(int link, double range, double gap) {
        double before = values[link * STRIDE + GAP];
        double off = (range - ranges[link]) * before - values[link * STRIDE + STEP] * gap;
        return before > 0 && gap > 0 ? off * off / (2 * (before * before + before * gap + gap * gap)) : Double.NaN;
    }

    void record(int link, long time, double range, float sigma) {
        int at = link * STRIDE;
        if (times[link] != Device.NEVER) {
            double gap = (time - times[link]) * Numbers.SECONDS_PER_MICRO;
            values[at + STEP] = (float) (range - ranges[link]);
            values[at + GAP] = (float) gap;
            values[at + REST] -= values[at + STEP];
            // One long silence is not a change of rate, so a gap counts for a few intervals at most.
            if (gap > 0) {
                interval =
                        interval == 0 ? gap : interval + INTERVAL_GAIN * (Numbers.least(gap, 10 * interval) - interval);
            }
        }
        ranges[link] = range;
        values[at + SIGMA] = sigma;
        times[link] = time;
    }

    /** Drops the links last heard before {@code time}, which renumbers the rest. Returns whether there were any. */
    public boolean keepFrom(long time) {
        int kept = 0;
        anchors = arrivals = 0;
        for (int link = 0; link < size; link++) {
            if (times[link] >= time) {
                if (kept != link) {
                    peers[kept] = peers[link];
                    times[kept] = times[link];
                    ranges[kept] = ranges[link];
                    System.arraycopy(values, link * STRIDE, values, kept * STRIDE, STRIDE);
                    if (references != null) {
                        references[kept] = references[link];
                        differences[kept] = differences[link];
                    }
                }
                arrivals += reference(kept) == null ? 0 : 1;
                anchors += peers[kept].firmAnchor ? 1 : 0;
                kept++;
            }
        }
        boolean dropped = kept < size;
        size = kept;
        return dropped;
    }

    void transferInterval(Fields fields) {
        interval = fields.of(interval);
    }

    void transfer(Fields fields, Function<String, Device> devices) {
        transferInterval(fields);
        anchors = fields.small(anchors);
        arrivals = fields.small(arrivals);
        for (int link = 0, count = fields.small(size); link < count; link++) {
            if (fields.reading()) {
                add(devices.apply(fields.of("")));
            } else {
                fields.of(peers[link].id);
            }
            times[link] = fields.of(times[link]);
            ranges[link] = fields.of(ranges[link]);
            for (int at = link * STRIDE; at < (link + 1) * STRIDE; at++) {
                values[at] = fields.of(values[at]);
            }
            Device reference = reference(link);
            if (arrivals > 0 && fields.of(reference != null)) {
                String id = fields.of(reference == null ? "" : reference.id);
                refer(link, devices.apply(id), fields.of(reference == null ? 0 : differences[link]));
            }
        }
    }
}
