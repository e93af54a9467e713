package io.rangeflow.survey.internal.ranges;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/**
 * A random sample of stations, stratified by their nearest anchor, so that a corner that was passed once keeps its
 * stations however long the tags spent elsewhere.
 */
final class StationSample {
    /** Stations kept in all, unless that leaves an anchor with under the second number. More add time, not accuracy. */
    private static final int BUDGET = 1600;

    private static final int LEAST_SHARE = 25;

    private final Map<Integer, List<SiteNetwork.Station>> strata = new TreeMap<>();
    private final Map<Integer, Integer> offered = new HashMap<>();
    private final Random random = new Random(0);
    private final int share;

    StationSample(int anchors) {
        share = Math.max(BUDGET / Math.max(anchors, 1), LEAST_SHARE);
    }

    /** Reservoir sampling. */
    void offer(SiteNetwork.Station station) {
        int nearest = 0;
        for (int k = 1; k < station.ranges().length; k++) {
            nearest = station.ranges()[k] < station.ranges()[nearest] ? k : nearest;
        }
        int anchor = station.anchors()[nearest];
        List<SiteNetwork.Station> stratum = strata.computeIfAbsent(anchor, unseen -> new ArrayList<>());
        int slot = random.nextInt(offered.merge(anchor, 1, Integer::sum));
        if (stratum.size() < share) {
            stratum.add(station);
        } else if (slot < share) {
            stratum.set(slot, station);
        }
    }

    /** In order of time. */
    List<SiteNetwork.Station> stations() {
        return strata.values().stream()
                .flatMap(List::stream)
                .sorted(Comparator.comparingDouble(SiteNetwork.Station::time))
                .toList();
    }
}
