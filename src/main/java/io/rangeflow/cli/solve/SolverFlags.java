package io.rangeflow.cli.solve;

import io.rangeflow.cli.flags.TrackingFlags;
import io.rangeflow.model.Range;
import io.rangeflow.solver.Link;
import io.rangeflow.solver.Loss;
import io.rangeflow.solver.Priors;
import io.rangeflow.solver.Problem;
import io.rangeflow.solver.Refinement;
import io.rangeflow.solver.Solver;
import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How {@code solve} solves. */
final class SolverFlags {
    enum Method {
        SYNC,
        ASYNC
    }

    enum LossName {
        HUBER,
        L2,
        L1
    }

    /** The Huber radius in standard deviations: ordinary noise falls inside it 95% of the time. */
    private static final double RADIUS_IN_SIGMAS = 2;

    /** A learnt radius is at least this share of the mean range. A smaller one only slows the solver. */
    private static final double LEAST_RADIUS = 0.005;

    /** With --refine the relaxation is only reported on, so it gets this many rounds over the number of ranges. */
    private static final long WORK_BESIDE_REFINING = 10_000_000;

    @Option(names = "--method", paramLabel = "sync|async", description = "Algorithm 1 (default) or Algorithm 2.")
    private Method method = Method.SYNC;

    @Option(names = "--loss", paramLabel = "huber|l2|l1", description = "Huber (default), quadratic or absolute.")
    private LossName lossName = LossName.HUBER;

    @Option(names = "--radius", paramLabel = "METRES", description = "Huber's R (default: twice the noise).")
    private @Nullable Double radius;

    @Option(names = "--sigma", paramLabel = "METRES", description = "Range noise (default: learnt).")
    private @Nullable Double sigma;

    @Option(
            names = "--tolerance",
            paramLabel = "SHARE",
            description = "Stop when the cost is proven this near its minimum (default 1e-4).")
    private @Nullable Double tolerance;

    @Option(names = "--max-rounds", paramLabel = "N", description = "Stop after this many broadcasts a node.")
    private @Nullable Long maxRounds;

    @Option(names = "--seed", paramLabel = "N", description = "Seeds the order in which nodes wake (default 1).")
    private long seed = 1;

    @Option(names = "--refine", description = "Fit the unrelaxed ranges robustly, and name faulty nodes.")
    boolean refine;

    @Option(names = "--height", paramLabel = "Z", description = "Hold every node at this height.")
    @Nullable
    Double height;

    @Option(
            names = "--bounds",
            paramLabel = "XMIN,YMIN[,ZMIN]:XMAX,YMAX[,ZMAX]",
            description = "A box that the nodes stay inside.")
    private @Nullable String bounds;

    /** Refuses bad values before any file is read. */
    void check() {
        requireMetres("--radius", radius);
        requireMetres("--sigma", sigma);
        if (radius != null && lossName != LossName.HUBER) {
            throw new IllegalArgumentException("--radius belongs to the Huber loss; leave out that or --loss");
        }
        solver(Loss.quadratic(), 1);
        priors();
    }

    Priors priors() {
        Priors priors = sigma == null ? Priors.none() : Priors.none().withSigma(sigma);
        priors = height == null ? priors : priors.withHeight(height);
        try {
            return bounds == null ? priors : priors.withBounds(TrackingFlags.box(bounds));
        } catch (IllegalArgumentException problem) {
            throw new IllegalArgumentException("--bounds: " + problem.getMessage(), problem);
        }
    }

    /** A row's own Huber radius, from its sigma, or 0. A flag overrides the file. */
    double radiusFor(Range range) {
        return radius == null && sigma == null ? RADIUS_IN_SIGMAS * range.sigma() : 0;
    }

    Loss loss(Problem problem, Refinement refined) {
        return switch (lossName) {
            case L1 -> Loss.absolute();
            case L2 -> Loss.quadratic();
            case HUBER -> Loss.huber(radius != null ? radius : usualRadius(problem, refined));
        };
    }

    Solver solver(Loss loss, int ranges) {
        Solver solver = method == Method.SYNC
                ? Solver.syncHuber(loss)
                : Solver.asyncHuber(loss).withSeed(seed);
        solver = tolerance == null ? solver : solver.withTolerance(tolerance);
        if (maxRounds != null) {
            return solver.withMaxRounds(maxRounds);
        }
        return refine ? solver.withMaxRounds(WORK_BESIDE_REFINING / Math.max(ranges, 1)) : solver;
    }

    String methodName() {
        return method == Method.SYNC ? "syncHuber" : "asyncHuber";
    }

    /** A learnt radius has two digits, so that passing the printed value repeats the run. */
    private double usualRadius(Problem problem, Refinement refined) {
        if (sigma != null) {
            return RADIUS_IN_SIGMAS * sigma;
        }

        double meanRange =
                problem.links().stream().mapToDouble(Link::range).average().orElse(0);
        double learnt = Math.max(RADIUS_IN_SIGMAS * refined.sigma(), LEAST_RADIUS * meanRange);
        return BigDecimal.valueOf(learnt).round(new MathContext(2)).doubleValue();
    }

    private static void requireMetres(String flag, @Nullable Double value) {
        if (value != null && !(value > 0 && Double.isFinite(value))) {
            throw new IllegalArgumentException(flag + " must be a number of metres above 0, not " + value);
        }
    }
}
