package io.rangeflow.survey.internal.verdicts;

import io.rangeflow.model.Point;
import org.jspecify.annotations.Nullable;

/**
 * What the ranges say of one anchor.
 *
 * @param place where to put it; null if there is a doubt, which leaves it as it was given
 * @param standsAt the anchor whose listed place it was found at: mostly itself
 * @param moved whether the place differs from that listed one
 * @param radius metres that hold its horizontal error 95% of the time; NaN with a doubt
 * @param heightRadius the same for its height; NaN in a plane, or if the ranges cannot tell it
 * @param offset metres to add to its given offset; 0 unless the ranges show that
 */
record AnchorFinding(
        @Nullable Doubt doubt,
        @Nullable Point place,
        String standsAt,
        boolean moved,
        double radius,
        double heightRadius,
        double offset) {
    /** Why the ranges do not settle a place. */
    enum Doubt {
        UNHEARD,
        UNTIED,
        MISFIT,
        OUT_OF_SCALE,
        COARSE,
        WEAK,
        MIRRORED,
        CONTESTED,
        UNPROVEN,
        SUSPECT
    }

    /** To the millimetre. */
    static double rounded(double metres) {
        return Math.round(1000 * metres) / 1000.0;
    }

    AnchorFinding withRadiusOfAtLeast(double least) {
        return new AnchorFinding(doubt, place, standsAt, moved, Math.max(radius, least), heightRadius, offset);
    }

    static AnchorFinding doubtful(String id, Doubt doubt) {
        return new AnchorFinding(doubt, null, id, false, Double.NaN, Double.NaN, 0);
    }
}
