package io.rangeflow.solver;

import io.rangeflow.solver.internal.NodeSubproblem;
import java.util.Arrays;
import java.util.function.BiFunction;

/** Runs a {@link Method} on one connected network until its cost is proven close to the minimum, or the budget ends. */
final class Minimization {
    /** The proof costs about as much as two rounds, so it is tried only this often. */
    private static final int ROUNDS_BETWEEN_CHECKS = 5;

    /**
     * When the ranges can all be met the minimum is 0, and no relative tolerance can be. So a cost counts as at least
     * that of every link being stretched by this share of the network's scale.
     */
    private static final double NEGLIGIBLE_STRETCH = 1e-3;

    /** The absolute loss is approached through Huber radii that fall by tens to 10^-this of the network's scale. */
    private static final int SMOOTHING_STAGES = 5;

    /** A running mean of the iterates remembers about one part in this many of the run so far. */
    private static final double FORGETFULNESS = 8;

    private final Network network;
    private final BiFunction<Relaxation, double[], Method> methods;
    private final double tolerance;
    private final long mostRounds;

    double[] places;
    double lowerBound;
    long rounds;
    boolean converged;

    Minimization(
            Network network,
            double[] start,
            BiFunction<Relaxation, double[], Method> methods,
            double tolerance,
            long mostRounds) {
        this.network = network;
        this.places = start;
        this.methods = methods;
        this.tolerance = tolerance;
        this.mostRounds = mostRounds;
    }

    void run(Loss loss) {
        if (loss instanceof Loss.Absolute) {
            runSmoothed();
        } else {
            run(new Relaxation(network, loss));
        }
    }

    /**
     * Both methods need a gradient, and the absolute loss has none at 0. But {@code h_R(t) / 2R} lies below {@code |t|}
     * by at most R / 2, so each Huber problem bounds this one from below, and starts the next.
     */
    private void runSmoothed() {
        double best = 0;
        for (int stage = 1; stage <= SMOOTHING_STAGES; stage++) {
            double radius = network.scale() * Math.pow(10, -stage);
            run(new Relaxation(network, radius));
            best = Math.max(best, lowerBound / (2 * radius));
        }
        lowerBound = best;
    }

    private void run(Relaxation relaxation) {
        double stretch = NEGLIGIBLE_STRETCH * network.scale();
        double negligible = Arrays.stream(relaxation.radius)
                .map(radius -> NodeSubproblem.term(stretch, 0, radius))
                .sum();
        Method method = methods.apply(relaxation, places);
        lowerBound = 0;
        double[] mean = places.clone();
        for (long checks = 0; ; checks++) {
            places = method.places();
            double cost = relaxation.cost(places);
            lowerBound = Math.max(lowerBound, cost - relaxation.mostToGain(places));
            // Any point gives a bound. syncHuber's iterates swing around the minimum, so their mean gives a closer one.
            for (int at = 0; at < mean.length; at++) {
                mean[at] += (places[at] - mean[at]) / (1 + checks / FORGETFULNESS);
            }
            lowerBound = Math.max(lowerBound, relaxation.cost(mean) - relaxation.mostToGain(mean));
            converged = cost - lowerBound <= tolerance * Math.max(lowerBound, negligible);
            if ((converged && tolerance > 0) || rounds == mostRounds) {
                return;
            }
            for (long until = Math.min(rounds + ROUNDS_BETWEEN_CHECKS, mostRounds); rounds < until; rounds++) {
                method.round();
            }
        }
    }
}
