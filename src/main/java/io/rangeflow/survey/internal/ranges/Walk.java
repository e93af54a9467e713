package io.rangeflow.survey.internal.ranges;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Turns one tag's ranges into stations. Each link is interpolated to common instants, which needs no geometry and no
 * model of motion, and the instants of a halt become one station.
 */
final class Walk {
    /** With fewer anchors than this, a station fits any ranges and so checks none. */
    private static final int FEWEST_ANCHORS = 3;

    /** A tag has halted while its ranges differ from those at the start by this many times their noise, as an RMS. */
    private static final double HALT_SIGMAS = 2;

    /** Metres. The noise of a fast walk's sparse ranges is mostly motion, so a halt is never wider than this. */
    private static final double WIDEST_HALT = 0.5;

    /** The instants of a halt that are kept; more would not steady its medians. */
    private static final int MOST_OF_A_HALT = 100;

    private final int tag;
    private final int[] anchors;
    private final List<Series> links;
    private final Consumer<SiteNetwork.Station> sink;
    private final List<double[]> halt = new ArrayList<>();
    private double haltTime;

    /** @param anchors the number of the anchor at the end of each link */
    Walk(int tag, int[] anchors, List<Series> links, Consumer<SiteNetwork.Station> sink) {
        this.tag = tag;
        this.anchors = anchors;
        this.links = links;
        this.sink = sink;
    }

    void findStations() {
        double noise =
                Quantiles.median(links.stream().mapToDouble(Series::noise).filter(Double::isFinite));
        double tolerance = Double.isNaN(noise) ? 0 : Math.min(HALT_SIGMAS * noise, WIDEST_HALT);
        double next = Double.NEGATIVE_INFINITY;
        for (double time :
                links.stream().flatMapToDouble(Series::times).sorted().toArray()) {
            if (time < next) {
                continue;
            }
            double[] ranges = links.stream().mapToDouble(link -> link.at(time)).toArray();
            if (Arrays.stream(ranges).filter(Double::isFinite).count() < FEWEST_ANCHORS) {
                next = Math.nextUp(time);
                continue;
            }
            next = time + 2 * Series.POOLED;
            if (halt.isEmpty() || !(difference(halt.get(0), ranges) <= tolerance)) {
                endHalt();
                haltTime = time;
            }
            if (halt.size() < MOST_OF_A_HALT) {
                halt.add(ranges);
            }
        }
        endHalt();
    }

    /** The RMS over the links that both have; NaN if those are too few to show a move. */
    private static double difference(double[] one, double[] other) {
        double squares = 0;
        int shared = 0;
        for (int link = 0; link < one.length; link++) {
            double apart = one[link] - other[link];
            if (!Double.isNaN(apart)) {
                squares += apart * apart;
                shared++;
            }
        }
        return shared < FEWEST_ANCHORS ? Double.NaN : Math.sqrt(squares / shared);
    }

    private void endHalt() {
        int[] heard = IntStream.range(0, links.size())
                .filter(link -> 2 * readings(link).count() > halt.size())
                .toArray();
        if (heard.length >= FEWEST_ANCHORS) {
            sink.accept(new SiteNetwork.Station(
                    tag,
                    haltTime,
                    Arrays.stream(heard).map(link -> anchors[link]).toArray(),
                    Arrays.stream(heard)
                            .mapToDouble(link -> Quantiles.median(readings(link)))
                            .toArray()));
        }
        halt.clear();
    }

    private DoubleStream readings(int link) {
        return halt.stream().mapToDouble(ranges -> ranges[link]).filter(Double::isFinite);
    }
}
