package io.rangeflow.survey.internal.fit;

import static io.rangeflow.survey.internal.fit.Slots.OF_AN_ANCHOR;
import static io.rangeflow.survey.internal.fit.Slots.STATION_Z;
import static io.rangeflow.survey.internal.fit.Slots.TAG_HEIGHT;
import static io.rangeflow.survey.internal.fit.Slots.X;
import static io.rangeflow.survey.internal.fit.Slots.Y;
import static io.rangeflow.survey.internal.fit.Slots.Z;

import io.rangeflow.solver.internal.graph.LossFunction;
import io.rangeflow.solver.internal.graph.Marginals;
import io.rangeflow.solver.internal.lateration.RangeLikelihood;
import io.rangeflow.survey.internal.ranges.Quantiles;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Learns how a site's ranges err, and sets their losses.
 *
 * <p>Part of a range's error is fresh each time. The rest comes from walls and antennas, and lasts while the tag stays
 * in one area. So the floor is cut into cells, and each of the n stations in a cell counts as if its variance were
 * {@code fresh + n lasting} (Kish's design effect): a thousand ranges from one spot are little better than one.
 */
public final class Noise {
    /** Metres: the noise that is expected before any is seen, and how many spare ranges that belief is worth. */
    private static final double EXPECTED = 0.1;

    private static final double BELIEF = 3;

    /** Metres: no range is taken to be better than this, nor its lasting error to be smaller. */
    private static final double LEAST = 0.02;

    /** At least this share of the noise's standard deviation is taken to last. */
    private static final double LEAST_LASTING = 0.3;

    /** The side of a cell, as a share of the typical range. */
    private static final double CELL = 0.25;

    /** The widths of the Cauchy loss in standard deviations. A blocked path only lengthens a range. */
    private static final double LONG_SIDE = 2;

    /** The long side narrows by the cube of the residuals' skew, down to this. Skew is measured between these quantiles. */
    private static final double NARROWEST_LONG_SIDE = 0.7;

    private static final double TAIL = 0.1;

    private static final double SHORT_SIDE = 4;

    /** The long side for a link, whose detour does not pass as a tag's does. */
    private static final double LONG_SIDE_OF_LINKS = 1.5;

    /** A residual shows too little of its range's error when the other ranges check less than this share of it. */
    private static final double LEAST_REDUNDANCY = 0.1;

    /** An anchor with this many ranges can show that it is noisier than the rest. */
    private static final int FEWEST_FOR_OWN = 20;

    /** Metres that a tag's height varies by: at first, where the ranges cannot tell, and at least. */
    private static final double FIRST_SWAY = 1;

    private static final double USUAL_SWAY = 0.1;
    private static final double LEAST_SWAY = 0.05;

    /** The prior on a station's height is this much wider than the sway, or it would flatten the walk and raise the anchors. */
    private static final double SLACK = 5;

    /** Slopes that differ by less than this tell nothing of a height, and need not be told apart. */
    private static final double LEAST_SLOPE = 0.01;

    /** The share of blocked paths that is allowed for when fits are compared, so that none gains much by explaining them. */
    private static final double OFTEN_BLOCKED = 0.15;

    private final SiteFit fit;
    private final int firstLink;

    /** By range: its standard deviation, and the share of its error that shows in its residual. */
    private final double[] sigmas;

    private final double[] redundancy;

    /** By station: the number of its cell, and how many stations lie there. */
    private final int[] cells;

    private final int[] crowd;

    /** By tag. */
    private final double[] sway;

    private double ofWalk = EXPECTED;
    private double ofLinks = EXPECTED;
    private double lasting = EXPECTED;
    private double longSideOfWalk = LONG_SIDE;

    Noise(SiteFit fit) {
        this.fit = fit;
        firstLink = fit.firstRange[fit.stations.length];
        sigmas = new double[fit.ranges.size()];
        redundancy = new double[sigmas.length];
        cells = new int[fit.stations.length];
        crowd = new int[cells.length];
        sway = new double[fit.tags.length];
        assume(EXPECTED);
    }

    /** The standard deviation of most of the site's ranges. */
    public double usual() {
        return firstLink > 0 ? ofWalk : ofLinks;
    }

    /** The standard deviation of the part of a range's error that repeats do not average out. */
    public double lasting() {
        return firstLink > 0 ? lasting : ofLinks / 2;
    }

    /**
     * The same in an anchor's height. That shows only in how its ranges change with their slope, and an antenna's error
     * or a floor's changes with the slope too, all over the site.
     */
    public double lastingInHeight(int anchor) {
        double[][] gradient = new double[OF_AN_ANCHOR][OF_AN_ANCHOR];
        DoubleSummaryStatistics slopes = new DoubleSummaryStatistics();
        for (int range : fit.rangesOf[anchor]) {
            fit.ranges.get(range).residual(gradient);
            slopes.accept(gradient[0][Z]);
        }
        return lasting() / Math.min(Math.max((slopes.getMax() - slopes.getMin()) / 2, LEAST_SLOPE), 1);
    }

    double sigma(int range) {
        return sigmas[range];
    }

    double redundancy(int range) {
        return redundancy[range];
    }

    double sway(int tag) {
        return sway[tag];
    }

    /** What a range counts for, from 1 down. */
    double weight(int range) {
        return range < firstLink ? weightOfStation(fit.stationOf[range]) : 1;
    }

    private double weightOfStation(int station) {
        double correlation = lasting * lasting / (ofWalk * ofWalk);
        return 1 / (1 + (crowd[station] - 1) * correlation);
    }

    LossFunction loss(int range) {
        return loss(range, weight(range));
    }

    private LossFunction loss(int range, double weight) {
        double sigma = sigmas[range];
        double longSide = range < firstLink ? longSideOfWalk : LONG_SIDE_OF_LINKS;
        return new LossFunction.Cauchy(sigma / Math.sqrt(weight), SHORT_SIDE * sigma, longSide * sigma);
    }

    /** Forgets what was learnt, and takes all ranges to be independent and this noisy. */
    void assume(double sigma) {
        ofWalk = ofLinks = lasting = sigma;
        longSideOfWalk = LONG_SIDE;
        Arrays.fill(sigmas, sigma);
        spreadOverLinks();
        Arrays.fill(crowd, 1);
        Arrays.fill(sway, FIRST_SWAY);
        setLosses();
    }

    /** Learns from the residuals of a fit that is at a minimum. */
    public void learn() {
        if (firstLink < sigmas.length) {
            learnLinks();
        }
        if (firstLink > 0) {
            learnSway();
            countCrowds();
            ofWalk = Math.max(scatter(IntStream.range(0, firstLink)), LEAST);
            learnLasting();
            learnEachAnchor();
        }
        setLosses();
    }

    private void setLosses() {
        for (int range = 0; range < sigmas.length; range++) {
            fit.graph.setLoss(range, loss(range));
        }
        for (int station = 0; station < cells.length; station++) {
            if (fit.heightTerms[station] >= 0) {
                double sigma = sway[fit.site.stations().get(station).tag()];
                fit.graph.setLoss(
                        fit.heightTerms[station],
                        new LossFunction.Cauchy(
                                sigma / Math.sqrt(weightOfStation(station)), SHORT_SIDE * sigma, SHORT_SIDE * sigma));
            }
        }
    }

    private void learnLinks() {
        Marginals marginals = fit.marginals();
        double spareLinks = 0;
        for (int range = firstLink; range < sigmas.length; range++) {
            redundancy[range] = Math.max(1 - loss(range).weight(residual(range)) * marginals.varianceOfTerm(range), 0);
            spareLinks += redundancy[range];
        }
        double seen = scatter(IntStream.range(firstLink, sigmas.length)
                .filter(range -> fit.link(range).unsteadiness() == 0));
        ofLinks = Math.max(Math.sqrt(pooled(seen * seen, spareLinks, EXPECTED * EXPECTED)), LEAST);
        spreadOverLinks();
    }

    private void spreadOverLinks() {
        for (int range = firstLink; range < sigmas.length; range++) {
            sigmas[range] = Math.hypot(ofLinks, fit.link(range).unsteadiness());
        }
    }

    private static double pooled(double variance, double spare, double expected) {
        return (spare * variance + BELIEF * expected) / (spare + BELIEF);
    }

    /** Finds the stations' redundancies, and each tag's sway from the spread of its heights less their noise. */
    private void learnSway() {
        double[] squares = new double[sway.length];
        double[] freedom = new double[sway.length];
        for (int station = 0; station < cells.length; station++) {
            int tag = fit.site.stations().get(station).tag();
            StationInformation information = new StationInformation(
                    fit, station, sway[tag], range -> loss(range, 1).weight(residual(range)));
            for (int range = fit.firstRange[station]; range < fit.firstRange[station + 1]; range++) {
                redundancy[range] = information.redundancy(range - fit.firstRange[station]);
            }
            double variance = information.covariance.zz;
            double off = fit.stations[station].values[STATION_Z] - fit.tags[tag].values[TAG_HEIGHT];
            double resolved = 1 - variance / (sway[tag] * sway[tag]);
            squares[tag] += Math.min(off * off, sway[tag] * sway[tag]) - resolved * variance;
            freedom[tag] += resolved * resolved;
        }
        Arrays.setAll(
                sway,
                tag -> Math.max(
                        SLACK * Math.sqrt((Math.max(squares[tag], 0) + USUAL_SWAY * USUAL_SWAY) / (freedom[tag] + 1)),
                        LEAST_SWAY));
    }

    private void countCrowds() {
        Map<List<Long>, Integer> numbers = new HashMap<>();
        int[] counts = new int[cells.length];
        double side = CELL * fit.site.typical();
        double[] origin = fit.stations[0].values;
        for (int station = 0; station < cells.length; station++) {
            double[] at = fit.stations[station].values;
            List<Long> cell = List.of(Math.round((at[X] - origin[X]) / side), Math.round((at[Y] - origin[Y]) / side));
            cells[station] = numbers.computeIfAbsent(cell, unseen -> numbers.size());
            counts[cells[station]]++;
        }
        Arrays.setAll(crowd, station -> counts[cells[station]]);
    }

    /** The covariance of an anchor's residuals within a cell. The anchors absorb some, and the fewer the cells the more. */
    private void learnLasting() {
        double products = 0;
        double spare = 0;
        for (int[] ofAnchor : fit.rangesOf) {
            Map<Integer, List<Integer>> byCell = Arrays.stream(ofAnchor)
                    .filter(range -> range < firstLink && redundancy[range] >= LEAST_REDUNDANCY)
                    .boxed()
                    .collect(Collectors.groupingBy(range -> cells[fit.stationOf[range]]));
            for (List<Integer> group : byCell.values()) {
                double sum = 0;
                double squares = 0;
                for (int range : group) {
                    double residual = Math.max(Math.min(residual(range), LONG_SIDE * ofWalk), -LONG_SIDE * ofWalk);
                    sum += residual;
                    squares += residual * residual;
                }
                if (group.size() > 1) {
                    products += (sum * sum - squares) / (group.size() * (group.size() - 1.0));
                    spare += group.stream()
                                    .mapToDouble(range -> redundancy[range])
                                    .sum()
                            / group.size();
                }
            }
        }
        spare = Math.max(spare - fit.anchors.length * fit.dimensions(), 0);
        double expected = Math.max(ofWalk, EXPECTED / 2);
        double seen = spare > 0 ? Math.min(Math.max(products / spare, 0), expected * expected) : 0;
        lasting =
                Math.max(Math.sqrt(pooled(seen, spare, expected * expected)), Math.max(LEAST_LASTING * ofWalk, LEAST));
        ofWalk = Math.max(ofWalk, lasting);
    }

    /**
     * Descends once more, with a narrower loss for long ranges if the residuals lean that way. Where racks lengthen many ranges a little, the
     * shortest are the truth, and the rest push the outer anchors outward. This is for a last descent only: a narrow loss
     * skews the residuals itself, and hides noise.
     */
    public void solveFavouringShortRanges() {
        double[] sorted = IntStream.range(0, firstLink)
                .filter(range -> redundancy[range] >= LEAST_REDUNDANCY)
                .mapToDouble(this::residual)
                .sorted()
                .toArray();
        double median = Quantiles.ofSorted(sorted, 0.5);
        double skew = (Quantiles.ofSorted(sorted, 1 - TAIL) - median) / (median - Quantiles.ofSorted(sorted, TAIL));
        longSideOfWalk = skew > 1 && sorted.length > FEWEST_FOR_OWN / TAIL
                ? Math.max(LONG_SIDE / (skew * skew * skew), NARROWEST_LONG_SIDE)
                : LONG_SIDE;
        setLosses();
        fit.solve();
        longSideOfWalk = LONG_SIDE;
        setLosses();
    }

    private void learnEachAnchor() {
        for (int[] ofAnchor : fit.rangesOf) {
            int[] walked =
                    Arrays.stream(ofAnchor).filter(range -> range < firstLink).toArray();
            double own = walked.length < FEWEST_FOR_OWN ? 0 : scatter(Arrays.stream(walked));
            Arrays.stream(walked).forEach(range -> sigmas[range] = Math.max(own, ofWalk));
        }
    }

    /** A robust standard deviation of some ranges' errors, in which each cell counts alike; 0 if none is checked. */
    private double scatter(IntStream ranges) {
        int[] checked =
                ranges.filter(range -> redundancy[range] >= LEAST_REDUNDANCY).toArray();
        double median = Quantiles.weightedMedian(
                Arrays.stream(checked)
                        .mapToDouble(range -> Math.abs(residual(range)) / Math.sqrt(redundancy[range]))
                        .toArray(),
                Arrays.stream(checked)
                        .mapToDouble(range -> range < firstLink ? 1.0 / crowd[fit.stationOf[range]] : 1)
                        .toArray());
        return Double.isNaN(median) ? 0 : Quantiles.SIGMAS_PER_MEDIAN * median;
    }

    /** The negative log-likelihood of the residuals at some noise, which compares fits of one site with different unknowns. */
    double misfit(double sigma, IntToDoubleFunction weights) {
        RangeLikelihood likelihood = new RangeLikelihood(OFTEN_BLOCKED, fit.site.typical());
        return IntStream.range(0, sigmas.length)
                .mapToDouble(range ->
                        -weights.applyAsDouble(range) * StrictMath.log(likelihood.ratio(residual(range), sigma)))
                .sum();
    }

    /** The share of an anchor's ranges that fit, by the noise of the site and not its own. */
    public double shareFitting(int anchor) {
        return Arrays.stream(fit.rangesOf[anchor]).filter(this::fits).count() / (double) fit.rangesOf[anchor].length;
    }

    /** Of an anchor's independent ranges, the shares that would fit and that would read short if it stood elsewhere. */
    public record Shares(double fitting, double readingShort) {}

    /** Were the anchor at a place, which is in an anchor's slots but whose offset is not used. */
    public Shares sharesAt(int anchor, double[] place) {
        double[] at = fit.anchors[anchor].values;
        double[] kept = at.clone();
        IntStream.of(X, Y, Z).forEach(slot -> at[slot] = place[slot]);
        double all = 0;
        double fitting = 0;
        double readingShort = 0;
        for (int range : fit.rangesOf[anchor]) {
            all += weight(range);
            fitting += fits(range) ? weight(range) : 0;
            readingShort += !fits(range) && residual(range) < 0 ? weight(range) : 0;
        }
        System.arraycopy(kept, 0, at, 0, kept.length);
        return new Shares(fitting / all, readingShort / all);
    }

    boolean fits(int range) {
        double sigma = range < firstLink ? ofWalk : sigmas[range];
        return RangeLikelihood.fits(residual(range), sigma * sigma);
    }

    private double residual(int range) {
        return fit.ranges.get(range).residual();
    }
}
