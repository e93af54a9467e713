package io.rangeflow.solver;

import io.rangeflow.model.Point;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Positions and a noise level that fit the unrelaxed ranges, and how believable that fit is.
 *
 * <p>A range is taken to be Gaussian around its distance, or, rarely, an outlier that could have read anything. The
 * loss starts wide, where it is nearly least squares, and narrows to the noise level, letting go of what does not fit.
 */
final class RobustFit {
    /** The prior share of outliers among a healthy node's ranges. */
    private static final double OUTLIER_SHARE = 0.02;

    /** An outlier is uniform over this many times the median range. */
    private static final double SPAN = 2;

    /** The loss starts this many times as wide as the median residual: about four standard deviations. */
    private static final double FIRST_WIDTH = 6;

    /** Exact ranges would otherwise drive the noise level to 0. A share of the median range. */
    private static final double LEAST_SIGMA = 1e-6;

    /** Halving the width this often reaches {@link #LEAST_SIGMA} from anywhere, with stages to spare. */
    private static final int MOST_STAGES = 30;

    private static final int SWEEPS_A_STAGE = 30;
    private static final int FINAL_SWEEPS = 300;

    /** Standard deviations: a sweep that moves no node this far has settled. */
    private static final double SETTLED = 0.01;

    /** The noise level has settled when it changes by less than this share. */
    private static final double STEADY = 0.05;

    final Network network;
    private final double[] places;
    private final double span;
    private double sigma;

    /** Takes the positions as they are. */
    RobustFit(Problem problem, Map<String, Point> positions, double span, double sigma) {
        this.network = Network.anchoredPart(problem);
        this.places = network.places(positions);
        this.span = span;
        this.sigma = sigma;
    }

    /** The same for every fit that is to be compared, whichever links each has. */
    static double span(Problem problem) {
        return SPAN * Network.anchoredPart(problem).scale();
    }

    /** Moves the nodes, and learns the noise level if it was given as 0. */
    RobustFit improve() {
        double given = sigma;
        double least = LEAST_SIGMA * span / SPAN;
        Descent descent = new Descent(network, places);
        sigma = Math.max(FIRST_WIDTH * medianResidual(), Math.max(given, least));
        for (int stage = 0; stage < MOST_STAGES; stage++) {
            Misfit misfit = new Misfit.Redescending(sigma);
            descent.settle(misfit, SWEEPS_A_STAGE, SETTLED * sigma);
            double next = Math.max(given > 0 ? given : learntSigma(), Math.max(sigma / 2, least));
            boolean steady = Math.abs(next - sigma) < STEADY * sigma;
            sigma = next;
            boolean escaped = (stage == 0 || steady) && descent.escape(misfit, network.scale() / 2);
            if (steady && !escaped) {
                break;
            }
        }
        descent.settle(new Misfit.Redescending(sigma), FINAL_SWEEPS, SETTLED * sigma);
        return this;
    }

    Map<String, Point> positions() {
        return network.positions(places);
    }

    double sigma() {
        return sigma;
    }

    /**
     * The log of the ranges' probability, with that of ranges which could have read anything as 0. A node that is left
     * out therefore adds 0. Integrating over each coordinate takes away one link's worth, so that a fit earns nothing
     * for the ranges that it was free to meet.
     */
    double evidence() {
        double evidence = -unknowns() * Math.log(Math.max(peak(), 1));
        for (int link = 0; link < network.range.length; link++) {
            evidence += Math.log(inlierDensity(link) + OUTLIER_SHARE);
        }
        return evidence;
    }

    /** The share of a node's links that are expected to be outliers. */
    double outlierShare(int node) {
        return 1
                - Arrays.stream(network.linksOf[node])
                        .mapToDouble(this::trust)
                        .average()
                        .orElse(1);
    }

    /** One step of expectation-maximisation, less the degrees of freedom that the positions took. */
    private double learntSigma() {
        double squares = 0;
        double inliers = 0;
        for (int link = 0; link < network.range.length; link++) {
            squares += trust(link) * residual(link) * residual(link);
            inliers += trust(link);
        }
        return Math.sqrt(squares / Math.max(inliers - unknowns(), 1));
    }

    /** A node with fewer links than coordinates can meet only as many ranges as it has. */
    private int unknowns() {
        int free = Arrays.stream(network.linksOf)
                .mapToInt(links -> Math.min(links.length, network.dimensions))
                .sum();
        return Math.min(free, network.range.length);
    }

    private double trust(int link) {
        double inlier = inlierDensity(link);
        return inlier / (inlier + OUTLIER_SHARE);
    }

    private double inlierDensity(int link) {
        double z = residual(link) / sigma;
        return (1 - OUTLIER_SHARE) * peak() * Math.exp(-z * z / 2);
    }

    /** The Gaussian's greatest density over the outliers' density. */
    private double peak() {
        return span / (sigma * Math.sqrt(2 * Math.PI));
    }

    private double residual(int link) {
        return network.range[link] - network.distance(places, link);
    }

    private double medianResidual() {
        double[] sizes = IntStream.range(0, network.range.length)
                .mapToDouble(link -> Math.abs(residual(link)))
                .sorted()
                .toArray();
        return sizes.length == 0 ? 0 : sizes[sizes.length / 2];
    }
}
