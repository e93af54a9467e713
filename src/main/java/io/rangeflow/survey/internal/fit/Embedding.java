package io.rangeflow.survey.internal.fit;

import static io.rangeflow.survey.internal.fit.Slots.STATION_Z;
import static io.rangeflow.survey.internal.fit.Slots.X;
import static io.rangeflow.survey.internal.fit.Slots.Y;
import static io.rangeflow.survey.internal.fit.Slots.Z;

import io.rangeflow.solver.internal.graph.Variable;
import io.rangeflow.solver.internal.lateration.HeightPrior;
import io.rangeflow.solver.internal.lateration.RangeLikelihood;
import io.rangeflow.solver.internal.placement.MultidimensionalScaling;
import io.rangeflow.solver.internal.placement.Placement;
import io.rangeflow.solver.internal.placement.RangeNetwork;
import io.rangeflow.survey.internal.ranges.SiteNetwork;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Places a site from its ranges alone, as {@link Placement} does a network: by scaling, descent and repair. */
final class Embedding {
    /** So many stations for each anchor show the shape, and at least the second number. */
    private static final int STATIONS_AN_ANCHOR = 6;

    private static final int FEWEST_STATIONS = 80;

    /** The noise that is assumed, as a share of the typical range, and at least in metres. */
    private static final double NOISE = 0.01;

    private static final double LEAST_NOISE = 0.1;

    private Embedding() {}

    static void place(SiteFit fit) {
        int anchors = fit.anchors.length;
        int count = Math.min(Math.max(STATIONS_AN_ANCHOR * anchors, FEWEST_STATIONS), fit.stations.length);
        // Each anchor's first station is among them, so that none is left with no range.
        int[] sample = IntStream.concat(
                        IntStream.range(0, count).map(k -> (int) ((long) k * fit.stations.length / count)),
                        Arrays.stream(fit.rangesOf).mapToInt(ranges -> fit.stationOf[ranges[0]]))
                .filter(station -> station >= 0)
                .distinct()
                .toArray();
        RangeNetwork network = network(fit, sample);
        boolean heightsUnknown = network.freedom(0) == 3;
        double[][] embedded = MultidimensionalScaling.embed(network, heightsUnknown ? 3 : 2);
        double[] start = new double[3 * network.points];
        for (int point = 0; point < network.points; point++) {
            start[3 * point + 2] = point < anchors
                    ? fit.centres[point].values[Z]
                    : fit.stations[sample[point - anchors]].values[STATION_Z];
            System.arraycopy(embedded[point], 0, start, 3 * point, embedded[point].length);
        }
        double[] places = new Placement(network, start, 0)
                .tryStart(start)
                .unfold()
                .repair()
                .places();
        for (int anchor = 0; anchor < anchors; anchor++) {
            double[] at = fit.anchors[anchor].values;
            at[X] = places[3 * anchor];
            at[Y] = places[3 * anchor + 1];
            at[Z] = places[3 * anchor + 2];
        }
        if (fit.site.listed().length > 0) {
            Alignment.layRoughly(fit);
        }
        new Relocation(fit).stationsAfresh();
    }

    /** The anchors and then these stations, all as nodes. Heights are left to the fit, unless nothing suggests any. */
    private static RangeNetwork network(SiteFit fit, int[] sample) {
        SiteNetwork site = fit.site;
        double sigma = Math.max(NOISE * site.typical(), LEAST_NOISE);
        boolean heightsUnknown = site.solid()
                && sample.length == 0
                && site.anchors().stream().allMatch(anchor -> anchor.listed() == null && anchor.height() == null);
        List<RangeNetwork.Edge> edges = new ArrayList<>();
        List<HeightPrior> heights = new ArrayList<>();
        site.links()
                .forEach(link -> edges.add(new RangeNetwork.Edge(
                        link.from(), link.to(), link.range(), Math.hypot(sigma, link.unsteadiness()))));
        for (Variable centre : fit.centres) {
            heights.add(
                    heightsUnknown
                            ? new HeightPrior(0, site.typical(), -site.typical(), site.typical(), false)
                            : HeightPrior.given(centre.values[Z]));
        }
        for (int number : sample) {
            SiteNetwork.Station station = site.stations().get(number);
            for (int k = 0; k < station.anchors().length; k++) {
                edges.add(new RangeNetwork.Edge(heights.size(), station.anchors()[k], station.ranges()[k], sigma));
            }
            heights.add(HeightPrior.given(fit.stations[number].values[STATION_Z]));
        }
        return new RangeNetwork(
                heights.size(),
                edges,
                heights,
                fit.region,
                new RangeLikelihood(RangeLikelihood.USUALLY_BLOCKED, site.typical()));
    }
}
