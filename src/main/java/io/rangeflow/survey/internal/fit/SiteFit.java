package io.rangeflow.survey.internal.fit;

import static io.rangeflow.survey.internal.fit.Slots.COMMON_OFFSET;
import static io.rangeflow.survey.internal.fit.Slots.OFFSET;
import static io.rangeflow.survey.internal.fit.Slots.OF_AN_ANCHOR;
import static io.rangeflow.survey.internal.fit.Slots.SQUARED_RISE;
import static io.rangeflow.survey.internal.fit.Slots.STATION_Z;
import static io.rangeflow.survey.internal.fit.Slots.STRETCH;
import static io.rangeflow.survey.internal.fit.Slots.TAG_HEIGHT;
import static io.rangeflow.survey.internal.fit.Slots.TAG_OFFSET;
import static io.rangeflow.survey.internal.fit.Slots.X;
import static io.rangeflow.survey.internal.fit.Slots.Y;
import static io.rangeflow.survey.internal.fit.Slots.Z;

import io.rangeflow.model.Point;
import io.rangeflow.solver.internal.graph.DifferenceTerm;
import io.rangeflow.solver.internal.graph.FactorGraph;
import io.rangeflow.solver.internal.graph.LaplaceApproximation;
import io.rangeflow.solver.internal.graph.LevenbergMarquardt;
import io.rangeflow.solver.internal.graph.LossFunction;
import io.rangeflow.solver.internal.graph.Marginals;
import io.rangeflow.solver.internal.graph.PriorTerm;
import io.rangeflow.solver.internal.graph.Variable;
import io.rangeflow.solver.internal.lateration.HeightPrior;
import io.rangeflow.solver.internal.lateration.Region;
import io.rangeflow.survey.internal.ranges.Quantiles;
import io.rangeflow.survey.internal.ranges.SiteNetwork;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A site as a factor graph: the places and offsets of its anchors, its stations, its tags and its common bias. The
 * ranges come first among the terms, those of stations before those between anchors.
 */
public final class SiteFit {
    /** Metres: the width of the Cauchy belief in an offset, until it is known how well the devices are calibrated. */
    private static final double USUAL_OFFSET = 0.1;

    /** The most stretch that is believed. */
    private static final double MOST_STRETCH = 0.3;

    /** Metres: the width of the Cauchy belief in how far the anchors of a plane hang above the tags. */
    private static final double USUAL_RISE = 1;

    /** Metres: the least that counts as far off, and what does for a height. */
    private static final double LEAST_WIDE = 1;

    private static final double WIDE_HEIGHT = 2;

    /** Metres: the width of the first belief in a listed height. Were it loose, anchors would drift through a level walk. */
    private static final double HELD_HEIGHT = 0.2;

    /** A place that nothing suggests is within this many typical ranges of its start. */
    private static final double OPEN = 100;

    /** Metres: the error of a coordinate that defines the frame, and of a height that was measured. */
    private static final double PINNED = 1e-3;

    private static final double MEASURED = 0.02;

    private static final int MOST_STEPS = 30;

    /** A descent ends on a gain in log-likelihood under this, plus this share of the cost. */
    private static final double TOLERANCE = 0.01;

    private static final double RELATIVE_TOLERANCE = 1e-4;

    public final SiteNetwork site;
    public final Variable[] anchors;

    /** Constants: where each anchor is expected, in the slots of an anchor. */
    public final Variable[] centres;

    public final Noise noise;

    final FactorGraph graph = new FactorGraph();
    final Variable[] stations;
    final Variable[] tags;
    final Variable bias;
    final Region region;
    final List<SurveyTerm> ranges = new ArrayList<>();

    /** The number of each station's first range, and last that of the first link. */
    final int[] firstRange;

    /** By anchor, the numbers of its ranges; and by range, its station, or -1. */
    final int[][] rangesOf;

    final int[] stationOf;

    /** By station, the term that holds it near its tag's height, or -1. */
    final int[] heightTerms;

    final boolean[][] pinned;
    private final int[][] priorTerms;
    private final int offsetTerm;
    private final int stretchTerm;

    SiteFit(SiteNetwork site) {
        this.site = site;
        int count = site.anchors().size();
        anchors = new Variable[count];
        centres = new Variable[count];
        pinned = new boolean[count][OF_AN_ANCHOR];
        expectAnchors();
        region = new Region(
                Arrays.stream(centres)
                        .map(centre -> new Point(0, 0, site.solid() ? centre.values[Z] : null))
                        .toList(),
                Optional.empty(),
                OptionalDouble.empty());
        double most = Double.POSITIVE_INFINITY;
        bias = new Variable(
                site.solid() || site.stations().isEmpty() ? 2 : 3,
                new double[3],
                new double[] {-most, -MOST_STRETCH, 0},
                new double[] {most, MOST_STRETCH, most});
        tags = new Variable[site.tags().size()];
        Arrays.setAll(tags, tag -> {
            HeightPrior height = heightAmong(tag, IntStream.range(0, count));
            return new Variable(height.isFree() ? 2 : 1, 0, height.expected());
        });
        stations = new Variable[site.stations().size()];
        firstRange = new int[stations.length + 1];
        rangesOf = addRanges();
        stationOf = new int[ranges.size()];
        Arrays.fill(stationOf, -1);
        heightTerms = new int[stations.length];
        for (int station = 0; station < stations.length; station++) {
            Arrays.fill(stationOf, firstRange[station], firstRange[station + 1], station);
            int tag = site.stations().get(station).tag();
            heightTerms[station] = isHeightFree(tag)
                    ? graph.add(
                            new DifferenceTerm(stations[station], STATION_Z, tags[tag], TAG_HEIGHT), LossFunction.NONE)
                    : -1;
        }
        priorTerms = new int[count][dimensions() + 1];
        for (int anchor = 0; anchor < count; anchor++) {
            for (int slot = 0; slot < priorTerms[anchor].length; slot++) {
                priorTerms[anchor][slot] =
                        graph.add(new DifferenceTerm(anchors[anchor], slot, centres[anchor], slot), LossFunction.NONE);
            }
        }
        addTagPriors();
        graph.add(new PriorTerm(bias, SQUARED_RISE, 0), cauchy(USUAL_RISE * USUAL_RISE));
        offsetTerm = graph.add(new PriorTerm(bias, COMMON_OFFSET, 0), LossFunction.NONE);
        stretchTerm = graph.add(new PriorTerm(bias, STRETCH, 0), LossFunction.NONE);
        noise = new Noise(this);
        loosen();
    }

    /** An anchor of unknown height is expected level with the others. */
    private void expectAnchors() {
        double usual = Quantiles.median(
                site.anchors().stream().mapToDouble(SiteFit::knownHeight).filter(Double::isFinite));
        for (int anchor = 0; anchor < anchors.length; anchor++) {
            SiteNetwork.Device device = site.anchors().get(anchor);
            Point place = Objects.requireNonNullElse(device.listed(), Point.of(0, 0));
            double z = Double.isFinite(knownHeight(device)) ? knownHeight(device) : usual;
            centres[anchor] = Variable.constant(place.x(), place.y(), 0, site.solid() && Double.isFinite(z) ? z : 0);
            anchors[anchor] = new Variable(dimensions() + 1, centres[anchor].values.clone());
        }
    }

    private static double knownHeight(SiteNetwork.Device device) {
        Point listed = device.listed();
        return listed != null ? listed.zOrZero() : Objects.requireNonNullElse(device.height(), Double.NaN);
    }

    private int[][] addRanges() {
        List<IntStream.Builder> lists =
                Stream.generate(IntStream::builder).limit(anchors.length).toList();
        for (int number = 0; number < stations.length; number++) {
            SiteNetwork.Station station = site.stations().get(number);
            Variable tag = tags[station.tag()];
            stations[number] = new Variable(isHeightFree(station.tag()) ? 3 : 2, 0, 0, tag.values[TAG_HEIGHT]);
            for (int k = 0; k < station.anchors().length; k++) {
                lists.get(station.anchors()[k]).add(ranges.size());
                ranges.add(new SurveyTerm(
                        anchors[station.anchors()[k]],
                        stations[number],
                        tag,
                        bias,
                        station.ranges()[k],
                        site.typical()));
            }
            firstRange[number + 1] = ranges.size();
        }
        for (SiteNetwork.Link link : site.links()) {
            lists.get(link.from()).add(ranges.size());
            lists.get(link.to()).add(ranges.size());
            ranges.add(
                    new SurveyTerm(anchors[link.from()], anchors[link.to()], null, bias, link.range(), site.typical()));
        }
        ranges.forEach(range -> graph.add(range, LossFunction.NONE));
        return lists.stream().map(list -> list.build().toArray()).toArray(int[][]::new);
    }

    /** The first tag's offset cannot be told from the common one, so it is held at 0. */
    private void addTagPriors() {
        for (int tag = 0; tag < tags.length; tag++) {
            graph.add(
                    new PriorTerm(tags[tag], TAG_OFFSET, 0),
                    tag == 0 ? new LossFunction.Gaussian(PINNED) : cauchy(USUAL_OFFSET));
            HeightPrior height = heightAmong(tag, IntStream.range(0, anchors.length));
            if (height.isFree()) {
                graph.add(new PriorTerm(tags[tag], TAG_HEIGHT, height.expected()), height.loss());
            }
        }
    }

    /** The Cauchy density of this width. */
    private static LossFunction cauchy(double width) {
        return new LossFunction.Cauchy(width / Math.sqrt(2), width, width);
    }

    /** What is expected of a tag's height where it hears these anchors. */
    HeightPrior heightAmong(int tag, IntStream heard) {
        Double given = site.tags().get(tag).height();
        DoubleSummaryStatistics heights =
                heard.mapToDouble(anchor -> centres[anchor].values[Z]).summaryStatistics();
        return given != null ? HeightPrior.given(given) : region.heightAmong(heights.getMin(), heights.getMax());
    }

    boolean isHeightFree(int tag) {
        return site.solid() && site.tags().get(tag).height() == null;
    }

    public int dimensions() {
        return site.solid() ? 3 : 2;
    }

    /** Metres: how far off a place can be, for all that is known before the ranges are heard. */
    public double wide() {
        return Math.max(site.typical() / 2, LEAST_WIDE);
    }

    /** The same for one of an anchor's values. */
    public double wide(int slot) {
        return slot == Z || slot == OFFSET ? Math.min(wide(), WIDE_HEIGHT) : wide();
    }

    /** The standard deviation of a coordinate that the anchors file does not give. */
    public double unlistedSigma(int anchor, int slot) {
        if (pinned[anchor][slot]) {
            return PINNED;
        } else if (slot != Z) {
            return OPEN * site.typical();
        }
        return site.anchors().get(anchor).height() != null ? MEASURED : wide();
    }

    void forgetBias() {
        Arrays.fill(bias.values, 0);
        for (int tag = 0; tag < tags.length; tag++) {
            tags[tag].values[TAG_OFFSET] = 0;
            tags[tag].values[TAG_HEIGHT] =
                    heightAmong(tag, IntStream.range(0, anchors.length)).expected();
        }
    }

    /** Believes no given place much, and any less the more that the ranges contradict it. */
    public void loosen() {
        for (int anchor = 0; anchor < anchors.length; anchor++) {
            for (int slot = 0; slot <= dimensions(); slot++) {
                graph.setLoss(priorTerms[anchor][slot], looseLoss(anchor, slot));
            }
        }
        graph.setLoss(offsetTerm, cauchy(USUAL_OFFSET));
        graph.setLoss(stretchTerm, new LossFunction.Gaussian(Radios.CALIBRATED.stretch(this)));
    }

    LossFunction looseLoss(int anchor, int slot) {
        if (slot == OFFSET) {
            return cauchy(Radios.CALIBRATED.ownOffset(this));
        }
        return site.isListed(anchor)
                ? cauchy(slot == Z ? HELD_HEIGHT : wide())
                : new LossFunction.Gaussian(unlistedSigma(anchor, slot));
    }

    /** Puts a Gaussian prior on one value of an anchor, around its centre. */
    public void expect(int anchor, int slot, double sigma) {
        graph.setLoss(priorTerms[anchor][slot], new LossFunction.Gaussian(sigma));
    }

    /** Puts Gaussian priors on the common offset and the stretch. */
    public void expectBias(double offsetSigma, double stretchSigma) {
        graph.setLoss(offsetTerm, new LossFunction.Gaussian(offsetSigma));
        graph.setLoss(stretchTerm, new LossFunction.Gaussian(stretchSigma));
    }

    /** Descends to the nearest minimum, and returns the cost. */
    public double solve() {
        return solve(MOST_STEPS, RELATIVE_TOLERANCE);
    }

    double solve(int steps, double relativeTolerance) {
        return LevenbergMarquardt.minimize(graph, steps, TOLERANCE + relativeTolerance * graph.cost());
    }

    public LaplaceApproximation approximate() {
        return new LaplaceApproximation(graph, OPEN * site.typical());
    }

    Marginals marginals(int... watched) {
        return new Marginals(graph, OPEN * site.typical(), watched);
    }

    /** Another fit of the same site at the same values, with loose priors and no noise learnt. */
    public SiteFit copy() {
        SiteFit copy = new SiteFit(site);
        copy.restore(save());
        return copy;
    }

    /** Every value, for {@link #restore}. */
    public double[][] save() {
        return variables().map(variable -> variable.values.clone()).toArray(double[][]::new);
    }

    public void restore(double[][] saved) {
        Iterator<double[]> each = Arrays.asList(saved).iterator();
        variables().forEach(variable -> System.arraycopy(each.next(), 0, variable.values, 0, variable.values.length));
    }

    private Stream<Variable> variables() {
        return Stream.of(anchors, centres, stations, tags, new Variable[] {bias})
                .flatMap(Arrays::stream);
    }

    /** Moves the anchors and the stations together, horizontally. Those that the file lacks take their centres along. */
    void move(UnaryOperator<double[]> motion) {
        Stream.concat(Arrays.stream(anchors), Arrays.stream(stations))
                .forEach(point -> System.arraycopy(motion.apply(point.values), 0, point.values, 0, 2));
        for (int anchor = 0; anchor < anchors.length; anchor++) {
            if (!site.isListed(anchor)) {
                System.arraycopy(anchors[anchor].values, 0, centres[anchor].values, 0, 2);
            }
        }
    }

    /** The anchors that share a station or a link with this one. */
    public int[] neighbours(int anchor) {
        return Arrays.stream(rangesOf[anchor])
                .flatMap(range -> stationOf[range] >= 0
                        ? Arrays.stream(site.stations().get(stationOf[range]).anchors())
                        : IntStream.of(link(range).from(), link(range).to()))
                .filter(other -> other != anchor)
                .distinct()
                .toArray();
    }

    SiteNetwork.Link link(int range) {
        return site.links().get(range - firstRange[stations.length]);
    }

    /** How much too long a typical range reads between this anchor and an average tag; with no tags, its half of a link's. */
    public double offsetOf(int anchor) {
        double common = bias.values[COMMON_OFFSET];
        return anchors[anchor].values[OFFSET]
                + (tags.length == 0
                        ? common / 2
                        : common + Quantiles.median(Arrays.stream(tags).mapToDouble(tag -> tag.values[TAG_OFFSET])));
    }

    double commonOffset() {
        return bias.values[COMMON_OFFSET];
    }

    public double stretch() {
        return bias.values[STRETCH];
    }

    /** How far above or below the tags the anchors of a plane hang. */
    public double rise() {
        return Math.sqrt(bias.values[SQUARED_RISE]);
    }

    public List<Point> walk() {
        return Arrays.stream(stations)
                .map(at -> new Point(at.values[X], at.values[Y], site.solid() ? at.values[STATION_Z] : null))
                .toList();
    }
}
