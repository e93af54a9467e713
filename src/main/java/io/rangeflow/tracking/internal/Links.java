package io.rangeflow.tracking.internal;

import io.rangeflow.model.Times;
import java.util.Arrays;
import java.util.function.Function;

/** The links that one node has heard lately. "Lately" follows the node's own rate of ranging. */
final class Links {
    /** More peers than this add nothing to a position. The stalest makes way. */
    static final int MOST = 64;

    /** A link is dropped after this many of the node's usual intervals, so that it survives a few lost ranges. */
    private static final double LIFETIME_INTERVALS = 4;

    /** Seconds. */
    private static final double SHORTEST_LIFETIME = 1;

    private static final double LONGEST_LIFETIME = 600;

    /** The interval that is assumed, in seconds, until a link has been heard twice. */
    private static final double FIRST_INTERVAL = 2.5;

    /** The share of the way that {@link #interval} moves toward each new one. */
    private static final double INTERVAL_GAIN = 0.1;

    private Link[] links = new Link[16];
    private int size;

    /** The peer of each link, so that finding one touches no other. */
    private Device[] peers = new Device[16];

    private int anchors;
    private int faulty;

    /** The usual seconds between two ranges of one link, or 0 while unknown. */
    private double interval;

    int size() {
        return size;
    }

    Link get(int index) {
        return links[index];
    }

    double interval() {
        return interval > 0 ? interval : FIRST_INTERVAL;
    }

    /** The share of the links that lead to other nodes, as of {@link #keepFrom}. */
    double shareOfNodes() {
        return 1 - (double) anchors / size;
    }

    /** How many lead to peers that are not being left out, as of {@link #keepFrom}. */
    int sound() {
        return size - faulty;
    }

    /** Microseconds for which a link counts after its latest range. */
    long lifetime() {
        return (long) (Times.MICROS_PER_SECOND
                * Numbers.clamp(LIFETIME_INTERVALS * interval(), SHORTEST_LIFETIME, LONGEST_LIFETIME));
    }

    /** The link to {@code peer}, which is added if it is new. */
    Link to(Device peer) {
        for (int k = 0; k < size; k++) {
            if (peers[k] == peer) {
                return links[k];
            }
        }
        Link fresh = new Link(peer);
        if (size == MOST) {
            int stalest = 0;
            for (int k = 1; k < size; k++) {
                stalest = links[k].time < links[stalest].time ? k : stalest;
            }
            links[stalest] = fresh;
            peers[stalest] = peer;
            return fresh;
        }
        if (size == links.length) {
            links = Arrays.copyOf(links, 2 * size);
            peers = Arrays.copyOf(peers, 2 * size);
        }
        peers[size] = peer;
        links[size++] = fresh;
        return fresh;
    }

    /** Notes a range on one of these links. */
    void record(Link link, long time, double range, double sigma) {
        if (link.time != Device.NEVER && time > link.time) {
            // One long silence is not a change of rate, so a gap counts for a few intervals at most.
            double gap = Numbers.least((time - link.time) * Numbers.SECONDS_PER_MICRO, LONGEST_LIFETIME);
            interval = interval == 0 ? gap : interval + INTERVAL_GAIN * (Numbers.least(gap, 10 * interval) - interval);
        }
        link.heard = (short) Math.min(link.heard + 1, Short.MAX_VALUE);
        link.range = link.heard == 1 ? range : link.range + (range - link.range) / link.heard;
        link.sigma = (float) sigma;
        link.time = time;
    }

    void beginWindow() {
        for (int k = 0; k < size; k++) {
            links[k].heard = 0;
        }
    }

    /** Drops the links last heard before {@code time}. */
    void keepFrom(long time) {
        int kept = 0;
        anchors = faulty = 0;
        for (int k = 0; k < size; k++) {
            Link link = links[k];

            if (link.time >= time) {
                if (kept != k) {
                    links[kept] = link;
                    peers[kept] = link.peer;
                }
                anchors += link.peer.anchor == null ? 0 : 1;
                faulty += link.peer.faulty ? 1 : 0;
                kept++;
            }
        }
        size = kept;
    }

    void transfer(Fields fields, Function<String, Device> devices) {
        interval = fields.of(interval);
        size = fields.small(size);
        if (size > links.length) {
            links = new Link[size];
            peers = new Device[size];
        }
        for (int k = 0; k < size; k++) {
            if (fields.reading()) {
                peers[k] = devices.apply(fields.of(""));
                links[k] = new Link(peers[k]);
            } else {
                fields.of(links[k].peer.id);
            }
            links[k].transfer(fields);
        }
    }
}
