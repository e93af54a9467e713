package io.rangeflow.survey.internal.fit;

import static io.rangeflow.survey.internal.fit.Slots.STATION_Z;
import static io.rangeflow.survey.internal.fit.Slots.TAG_HEIGHT;

import io.rangeflow.solver.internal.lateration.RangeLikelihood;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How unlikely a site's ranges are under a fit, to compare it with a quite different fit. Each gets the noise and the
 * share of blocked paths that suit it best, so none gains much by bending to explain detours. The stations are integrated
 * out, so none gains by leaving them freer to soak up errors.
 */
public final class Misfit {
    /** The multiples of the learnt noise that are tried, and the shares of blocked paths. */
    private static final double[] NOISES = {0.35, 0.5, 0.7, 1, 1.4};

    private static final double[] BLOCKED = {RangeLikelihood.USUALLY_BLOCKED, 0.15, 0.4};

    /** By range, what it counts for. */
    private final double[] weights;

    /** Takes the ranges' weights from the fit as it is now. */
    public Misfit(SiteFit fit) {
        weights = IntStream.range(0, fit.ranges.size())
                .mapToDouble(fit.noise::weight)
                .toArray();
    }

    /** How many independent ranges the site's are worth. */
    public double independent() {
        return Arrays.stream(weights).sum();
    }

    /** The negative log-likelihood of a fit of the same site, but for a constant. */
    public double of(SiteFit fit) {
        double least = Double.POSITIVE_INFINITY;
        for (double noise : NOISES) {
            for (double blocked : BLOCKED) {
                least = Math.min(
                        least, at(fit, noise * fit.noise.usual(), new RangeLikelihood(blocked, fit.site.typical())));
            }
        }
        return least;
    }

    private double at(SiteFit fit, double sigma, RangeLikelihood likelihood) {
        double peak = (1 - likelihood.blocked()) / sigma;
        double cost = 0;
        for (int range = 0; range < weights.length; range++) {
            cost -= weights[range]
                    * StrictMath.log(
                            peak * likelihood.ratio(fit.ranges.get(range).residual(), sigma));
        }
        for (int station = 0; station < fit.stations.length; station++) {
            int tag = fit.site.stations().get(station).tag();
            double sway = fit.noise.sway(tag);
            double off = (fit.stations[station].values[STATION_Z] - fit.tags[tag].values[TAG_HEIGHT]) / sway;
            // No range is wholly distrusted here, or a station that fits nothing would gain room for it.
            StationInformation information = new StationInformation(
                    fit,
                    station,
                    sway,
                    range -> (1 + likelihood.trust(fit.ranges.get(range).residual(), sigma)) / (2 * sigma * sigma));
            cost += weights[fit.firstRange[station]] * (off * off / 2 + StrictMath.log(sway) - information.logVolume());
        }
        return cost;
    }
}
