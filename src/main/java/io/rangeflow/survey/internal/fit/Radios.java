package io.rangeflow.survey.internal.fit;

import static io.rangeflow.survey.internal.fit.Slots.COMMON_OFFSET;

/**
 * How well a site's devices are calibrated, the best first, as the standard deviations of their biases. A bias that is
 * left free soaks up other errors and bends the site, so it is freed only as far as the ranges call for.
 */
public enum Radios {
    /** A typical range reads right. */
    CALIBRATED,
    /** All ranges read long or short alike, as with one wrong antenna delay in every device. */
    ALIKE,
    /** Each device has an offset of its own too. */
    UNLIKE,
    /** The scale is off as well, as with a wrong speed of sound. */
    OUT_OF_SCALE;

    /** Metres: what calibration leaves of an offset, and the offsets of one device and of all where there was none. */
    private static final double RESIDUAL_OFFSET = 0.02;

    private static final double OWN_OFFSET = 0.1;
    private static final double COMMON_OFFSET = 0.3;

    /** A radio's bias changes by about this many metres over a typical range, and its clock errs by at most this share. */
    private static final double BIAS_SLOPE = 0.05;

    private static final double CLOCK_ERROR = 0.001;
    private static final double WILD_STRETCH = 0.05;

    /** Coarse radios differ as much as they scatter. */
    public double ownOffset(SiteFit fit) {
        return compareTo(UNLIKE) < 0 ? RESIDUAL_OFFSET : Math.max(OWN_OFFSET, fit.noise.usual());
    }

    /** One that is seen to be large is not held to the usual size. */
    public double commonOffset(SiteFit fit) {
        double usual = Math.max(Math.max(COMMON_OFFSET, fit.noise.usual()), Math.abs(fit.commonOffset()));
        return switch (this) {
            case CALIBRATED -> RESIDUAL_OFFSET;
            case ALIKE, UNLIKE -> usual;
            case OUT_OF_SCALE -> Math.max(usual, stretch(fit) * fit.site.typical());
        };
    }

    /** Where walls make the ranges scatter, they stretch them too. */
    public double stretch(SiteFit fit) {
        return this == OUT_OF_SCALE
                ? Math.max(WILD_STRETCH, 2 * fit.noise.usual() / fit.site.typical())
                : Math.min(BIAS_SLOPE / fit.site.typical() + CLOCK_ERROR, WILD_STRETCH / 2);
    }
}
