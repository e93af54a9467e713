package io.rangeflow.solver.internal;

/**
 * The loss of the refinement. Its argument is a residual in standard deviations: the range less the distance, so
 * positive when the range reads long.
 *
 * <p>The weight {@code 1 / (1 + (z/c)^4)} is flat near zero, so ordinary noise is used in full. Unlike Huber's, the
 * pull then falls back to nothing, so a wild range does no harm and costs at most {@code pi c^2 / 4}. A blocked path
 * only ever lengthens a range, which is why c is smaller on the long side.
 */
public final class RangeLoss {
    /** Standard deviations at which a long reading has half its weight. */
    public static final double LONG_KNEE = 2;

    /** Standard deviations at which a short reading has half its weight. */
    public static final double SHORT_KNEE = 3.5;

    private RangeLoss() {}

    /** The derivative of {@link #cost} over z: 1 at zero, falling to 0. */
    public static double weight(double z) {
        return weight(z, 1);
    }

    /** The weight of a residual in metres with this variance. It needs no square root. */
    public static double weight(double residual, double variance) {
        double knee = variance * (residual > 0 ? LONG_KNEE * LONG_KNEE : SHORT_KNEE * SHORT_KNEE);
        double squared = residual * residual;
        return knee * knee / (knee * knee + squared * squared);
    }

    /** About {@code z^2 / 2} near zero, and bounded. */
    public static double cost(double z) {
        double knee = z > 0 ? LONG_KNEE * LONG_KNEE : SHORT_KNEE * SHORT_KNEE;
        return knee / 2 * StrictMath.atan(z * z / knee);
    }
}
