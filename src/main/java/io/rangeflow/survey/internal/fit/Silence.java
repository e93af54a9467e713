package io.rangeflow.survey.internal.fit;

import io.rangeflow.survey.internal.ranges.SiteNetwork;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.Stream;

/**
 * What the links that are missing say. Where near anchors nearly always hear each other, a place among anchors that do
 * not hear this one is unlikely, which tells many mirror images apart. The chance of a link is learnt for each band of
 * distance, so a log of a few chosen links says nothing.
 */
final class Silence {
    /** Bands of distance are this share of the typical range wide, and there are so many. */
    private static final double BAND = 0.25;

    private static final int BANDS = 12;

    /** A wall can silence any link, so none is surer than this. */
    private static final double SUREST = 0.9;

    private final SiteFit fit;
    private final BitSet[] linked;
    private final double[] costs = new double[BANDS + 1];

    Silence(SiteFit fit) {
        this.fit = fit;
        linked = Stream.generate(BitSet::new).limit(fit.anchors.length).toArray(BitSet[]::new);
        for (SiteNetwork.Link link : fit.site.links()) {
            linked[link.from()].set(link.to());
            linked[link.to()].set(link.from());
        }
        int[] pairs = new int[BANDS + 1];
        int[] heard = new int[BANDS + 1];
        for (int one = 0; one < linked.length; one++) {
            for (int other = 0; other < one; other++) {
                int band = band(fit.anchors[one].values, other);
                pairs[band]++;
                heard[band] += linked[one].get(other) ? 1 : 0;
            }
        }
        Arrays.setAll(costs, band -> -StrictMath.log1p(-Math.min(heard[band] / (pairs[band] + 1.0), SUREST)));
    }

    private int band(double[] place, int other) {
        return (int) Math.min(Alignment.across(place, fit.anchors[other].values) / (BAND * fit.site.typical()), BANDS);
    }

    /** The negative log-likelihood of an anchor's missing links, were it at x and y; 0 for one with no link at all. */
    double cost(int anchor, double x, double y) {
        double[] place = {x, y};
        double cost = 0;
        for (int other = 0; other < linked.length && !linked[anchor].isEmpty(); other++) {
            cost += other == anchor || linked[anchor].get(other) || linked[other].isEmpty()
                    ? 0
                    : costs[band(place, other)];
        }
        return cost;
    }
}
