package io.rangeflow.survey.internal.fit;

import static io.rangeflow.survey.internal.fit.Slots.OF_AN_ANCHOR;
import static io.rangeflow.survey.internal.fit.Slots.Z;

import io.rangeflow.survey.internal.ranges.SiteNetwork;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Finds the shape of a site. A descent from the given places fails when many are wrong, so it also starts from the ranges
 * alone, and from the given places with the likeliest pair of ids swapped, and keeps the best.
 */
public final class Starts {
    /** The noise that is assumed at first and at last, as shares of the typical range, and the factor between steps. */
    private static final double WIDEST = 0.1;

    private static final double NARROWEST = 0.005;
    private static final double NARROWING = 3;

    /** The budget of one width, which only has to find the basin, and the share of the cost that ends it. */
    private static final int ROUGH_STEPS = 10;

    private static final double ROUGH_TOLERANCE = 5e-3;

    private static final int MOST_RELOCATIONS = 4;

    /** Among more anchors than this, those that are right outvote a swapped pair. It is tried on so many stations. */
    private static final int MOST_TO_SWAP = 12;

    private static final int TRIAL_STATIONS = 30;

    /** A later start replaces an earlier one when it lowers the cost by this share: less may be mere convergence. */
    private static final double CLEAR_GAIN = 0.03;

    /** The same where stations are free in height: a wrong shape that lets them soak up more noise gains about this. */
    private static final double CLEAR_GAIN_IN_SPACE = 0.25;

    /** Fewer anchors than this have no range to spare in space, and would fit it whatever they read. */
    private static final int FEWEST_IN_SPACE = 5;

    /** Heights must gain this much log-likelihood each, as one that hides a blocked link does, and cut the noise so. */
    private static final double HEIGHT_COST = 3;

    private static final double SOLID_GAIN = 1.25;

    private final SiteFit fit;
    private final Relocation relocation;
    private final double[][] initial;
    private final List<double[][]> results = new ArrayList<>();
    private double leastNoise = Double.POSITIVE_INFINITY;

    private Starts(SiteFit fit) {
        this.fit = fit;
        relocation = new Relocation(fit);
        initial = fit.save();
    }

    /** A fit of the site's shape with loose priors and its noise learnt, in a frame that is still to be chosen. */
    public static SiteFit fit(SiteNetwork site) {
        Starts starts = new Starts(new SiteFit(site));
        starts.tryAll();
        return starts.best();
    }

    /** The same where no heights are given: in space if that fits so much better as to be worth a height for each anchor. */
    public static SiteFit inPlaneOrSpace(SiteNetwork site) {
        SiteFit flat = fit(site);
        if (site.solid() || site.anchors().size() < FEWEST_IN_SPACE) {
            return flat;
        }
        SiteFit solid = fit(site.inSpace());
        double sigma = solid.noise.usual();
        double gain = flat.noise.misfit(sigma, solid.noise::weight) - solid.noise.misfit(sigma, solid.noise::weight);
        return gain > HEIGHT_COST * (site.anchors().size() - 3) && SOLID_GAIN * sigma < flat.noise.usual()
                ? solid
                : flat;
    }

    /**
     * Starts an aligned fit again from the given places that it bears out, and keeps that unless it is clearly worse.
     * Where the ranges leave a choice, such as which side of a level walk an anchor is on, the file then makes it.
     */
    public static void again(SiteFit fit) {
        Starts starts = new Starts(fit);
        if (fit.site.listed().length < fit.anchors.length || !starts.isNearListed()) {
            starts.leastNoise = fit.noise.usual();
            starts.attempt(starts::returnToListed);
            starts.results.add(starts.initial);
            starts.best();
        }
    }

    /** Puts the listed anchors back at their given places, and fits the rest under the priors that the fit has now. */
    public static void asListed(SiteFit fit) {
        Starts starts = new Starts(fit);
        for (int anchor : fit.site.listed()) {
            System.arraycopy(fit.centres[anchor].values, 0, fit.anchors[anchor].values, 0, OF_AN_ANCHOR);
        }
        fit.forgetBias();
        fit.noise.assume(WIDEST * fit.site.typical());
        starts.relocation.stationsAfresh();
        starts.graduate();
        starts.relocation.stations();
        for (int round = 0; round < 2; round++) {
            fit.solve(ROUGH_STEPS, ROUGH_TOLERANCE);
            fit.noise.learn();
        }
    }

    private void returnToListed() {
        for (int anchor = 0; anchor < fit.anchors.length; anchor++) {
            double[] at = fit.anchors[anchor].values;
            double[] centre = fit.centres[anchor].values;
            if (Alignment.across(at, centre) < WIDEST * fit.site.typical()) {
                System.arraycopy(centre, 0, at, 0, OF_AN_ANCHOR);
            }
            at[Z] = centre[Z];
        }
        fit.forgetBias();
        relocation.stationsAfresh();
    }

    private void tryAll() {
        int known = fit.site.listed().length;
        if (known >= fit.dimensions()) {
            attempt(relocation::growFromListed);
            if (known == fit.anchors.length && isNearListed()) {
                return;
            }
            if (known == fit.anchors.length && known <= MOST_TO_SWAP && fit.stations.length > 0) {
                attempt(this::swapLikeliestPair);
            }
        }
        attempt(() -> Embedding.place(fit));
    }

    /** Whether no anchor has gone half of the way to any other's listed place, and all fit. */
    private boolean isNearListed() {
        for (int anchor = 0; anchor < fit.anchors.length; anchor++) {
            double moved = Alignment.distance(fit.anchors[anchor].values, fit.centres[anchor].values);
            if (moved > WIDEST * fit.site.typical() || fit.noise.shareFitting(anchor) < 0.5) {
                return false;
            }
        }
        return fit.noise.usual() < WIDEST * fit.site.typical() / NARROWING;
    }

    private void attempt(Runnable start) {
        fit.restore(initial);
        fit.noise.assume(WIDEST * fit.site.typical());
        start.run();
        fit.move(UnaryOperator.identity());
        graduate();
        boolean jumped = true;
        for (int round = 0; round < MOST_RELOCATIONS && jumped; round++) {
            jumped = relocation.anchors();
            relocation.stations();
            fit.solve(ROUGH_STEPS, ROUGH_TOLERANCE);
            fit.noise.learn();
        }
        leastNoise = Math.min(leastNoise, fit.noise.usual());
        results.add(fit.save());
    }

    /** Graduated non-convexity: from a loss that is nearly least squares down to the noise. */
    private void graduate() {
        double typical = fit.site.typical();
        for (double sigma = WIDEST * typical; sigma > NARROWEST * typical; sigma /= NARROWING) {
            fit.noise.assume(sigma);
            fit.solve(ROUGH_STEPS, ROUGH_TOLERANCE);
            fit.noise.learn();
            if (fit.noise.usual() > sigma / NARROWING) {
                break;
            }
        }
    }

    private void swapLikeliestPair() {
        relocation.growFromListed();
        double least = Double.POSITIVE_INFINITY;
        int[] best = {0, 0};
        for (int one = 0; one < fit.anchors.length; one++) {
            for (int other = 0; other < one; other++) {
                swap(one, other);
                double cost = 0;
                for (int k = 0; k < TRIAL_STATIONS; k++) {
                    cost += relocation.locateStation(k * fit.stations.length / TRIAL_STATIONS);
                }
                swap(one, other);
                if (cost < least) {
                    least = cost;
                    best = new int[] {one, other};
                }
            }
        }
        swap(best[0], best[1]);
        relocation.stations();
    }

    private void swap(int one, int other) {
        double[] kept = fit.anchors[one].values.clone();
        System.arraycopy(fit.anchors[other].values, 0, fit.anchors[one].values, 0, kept.length);
        System.arraycopy(kept, 0, fit.anchors[other].values, 0, kept.length);
    }

    private SiteFit best() {
        if (results.size() > 1) {
            fit.noise.assume(leastNoise);
            double gain = fit.site.solid() && fit.stations.length > 0 ? CLEAR_GAIN_IN_SPACE : CLEAR_GAIN;
            double[][] best = results.get(0);
            double least = Double.POSITIVE_INFINITY;
            for (double[][] result : results) {
                fit.restore(result);
                double cost = fit.solve(ROUGH_STEPS, ROUGH_TOLERANCE);
                if (cost < least * (1 - gain)) {
                    least = cost;
                    best = fit.save();
                }
            }
            fit.restore(best);
            fit.noise.learn();
        }
        return fit;
    }
}
