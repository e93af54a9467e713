package io.rangeflow.evaluation.experiments;

import java.util.Locale;
import java.util.Random;

/** What is wrong with node 7, and so with every range to it. */
enum Malfunction {
    HEALTHY,
    NOISY,
    BIASED;

    /** The noisy node's standard deviation, in metres. */
    private static final double OUTLIER_SIGMA = 4000;

    /** The biased node reads this share of the true distance. */
    private static final double BIAS = 0.1;

    /** Draws one number whatever the fault, so that one seed gives the healthy links the same noise under each. */
    double read(double distance, double sigma, Random random) {
        double noise = random.nextGaussian();
        return switch (this) {
            case HEALTHY -> Math.abs(distance + sigma * noise);
            case NOISY -> Math.abs(distance + OUTLIER_SIGMA * noise);
            case BIASED -> BIAS * distance;
        };
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
