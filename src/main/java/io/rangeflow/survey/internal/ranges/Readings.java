package io.rangeflow.survey.internal.ranges;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One fleet's ranges, by link. A log that outgrows the budget keeps only some of its stretches, drawn evenly from all of
 * it and the same for every link, so that the ranges of one instant stay together.
 */
public final class Readings {
    /** Seconds: long enough for many stations, and short enough for a long log to keep many stretches. */
    private static final double STRETCH = 20;

    /** A link with no more readings than this is never thinned, since it may be all that an anchor has. */
    private static final int SCARCE = 50;

    /** A log whose times are all alike cannot be thinned by stretch, so a link stops at this many readings. */
    private static final int MOST_OF_A_LINK = 1_000_000;

    private final Map<String, Map<String, Series>> links = new LinkedHashMap<>();
    private final Set<String> nodes = new HashSet<>();
    private final Set<String> peers = new HashSet<>();
    private final int budget;
    private long held;
    private long thinAt;

    /** One stretch in two to this power is kept. */
    private int halvings;

    /** @param budget how many readings to hold */
    public Readings(int budget) {
        this.budget = budget;
        thinAt = budget;
    }

    public void add(String node, String peer, double seconds, double metres) {
        nodes.add(node);
        peers.add(peer);
        Map<String, Series> own = links.computeIfAbsent(node, unseen -> new LinkedHashMap<>());
        Series series = own.get(peer);
        if (series == null) {
            series = new Series(node, peer);
            own.put(peer, series);
            links.computeIfAbsent(peer, unseen -> new LinkedHashMap<>()).put(node, series);
        }
        if (series.size() < SCARCE || (isKept(seconds) && series.size() < MOST_OF_A_LINK)) {
            series.add(seconds, metres);
            if (++held > thinAt) {
                thin();
            }
        }
    }

    private boolean isKept(double seconds) {
        // Multiples of the golden ratio fill the unit interval evenly, and keep step with no shift or round.
        long draw = (long) Math.floor(seconds / STRETCH) * 0x9E3779B97F4A7C15L;
        return Long.numberOfLeadingZeros(draw) >= halvings;
    }

    private void thin() {
        halvings++;
        all().filter(series -> series.size() > SCARCE && series.times().anyMatch(this::isKept))
                .forEach(series -> series.retain(this::isKept));
        held = all().mapToLong(Series::size).sum();
        thinAt = Math.max(budget, held + budget / 2);
    }

    /** Every link, once. */
    Stream<Series> all() {
        return devices().stream().flatMap(device -> of(device).stream().filter(series -> series.one.equals(device)));
    }

    /** In the order in which they were first heard. */
    public Set<String> devices() {
        return links.keySet();
    }

    Collection<Series> of(String device) {
        return links.getOrDefault(device, Map.of()).values();
    }

    /** Whether some range has the device in its node column. */
    boolean isNode(String device) {
        return nodes.contains(device);
    }

    boolean isPeer(String device) {
        return peers.contains(device);
    }
}
