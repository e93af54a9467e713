package io.rangeflow.survey.internal.verdicts;

import static io.rangeflow.survey.internal.fit.Slots.OFFSET;
import static io.rangeflow.survey.internal.fit.Slots.X;
import static io.rangeflow.survey.internal.fit.Slots.Y;
import static io.rangeflow.survey.internal.fit.Slots.Z;

import io.rangeflow.survey.internal.fit.Alignment;
import io.rangeflow.survey.internal.fit.Radios;
import io.rangeflow.survey.internal.fit.SiteFit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * One account of what is wrong with an anchors file.
 *
 * @param roughness 0 if the file was measured with care; each step up doubles the error of all its places
 * @param roughHeights whether that holds for its heights too
 *
 * @param faults for each anchor, the sum of those of its values that are plainly wrong
 */
record Hypothesis(int roughness, boolean roughHeights, Radios radios, List<Integer> faults) {
    static final int PLACE = 1;
    static final int HEIGHT = 2;
    static final int DELAY = 4;

    /** The number of different sums. */
    static final int STATES = 8;

    /** Metres: the error of a place that was measured with care. */
    private static final double CAREFUL = 0.04;

    /** A rough file errs by this many times as much, at the least. */
    private static final double LEAST_ROUGH = 3;

    /** The log of the odds against each kind of mistake, before the ranges are heard. */
    private static final double FAULT_COST = 3.5;

    private static final double ROUGH_COST = 3;
    private static final double WILD_SCALE_COST = 3;
    private static final double DELAY_COST = 7;

    /** A file with half of its places wrong is a rough one, and the few that agree most likely do so by chance. */
    private static final double NO_MAJORITY_COST = 10;

    /** Errors that the model lacks make a sound file look a little rough, by about this much for each anchor. */
    private static final double ROUGH_COST_EACH = 0.5;

    /** Metres: the usual size of a plain mistake in a place, and in a height or an offset. */
    private static final double MISPLACED = 1.5;

    private static final double MISTAKEN = 1;

    /** An anchor that has been moved has often changed its height too. */
    private static final double HEIGHT_TOO_COST = 1;

    /** That nothing is wrong. */
    static Hypothesis sound(int anchors) {
        return new Hypothesis(0, false, Radios.UNLIKE, Collections.nCopies(anchors, 0));
    }

    Hypothesis with(int anchor, int state) {
        List<Integer> changed = new ArrayList<>(faults);
        changed.set(anchor, state);
        return new Hypothesis(roughness, roughHeights, radios, changed);
    }

    Hypothesis with(Radios others) {
        return new Hypothesis(roughness, roughHeights, others, faults);
    }

    Hypothesis rough(int steps, boolean inHeight) {
        return new Hypothesis(steps, inHeight, radios, faults);
    }

    static int faultOf(int slot) {
        return slot == OFFSET ? DELAY : slot == Z ? HEIGHT : PLACE;
    }

    boolean blames(int anchor, int fault) {
        return (faults.get(anchor) & fault) != 0;
    }

    /** Whether it doubts a place or a height, by itself or with all the others. */
    boolean doubts(int anchor, int fault) {
        return blames(anchor, fault) || (fault == HEIGHT ? roughHeights : roughness > 0);
    }

    /** How many anchors it blames for their place or their height. */
    long misplaced() {
        return faults.stream().filter(state -> (state & (PLACE | HEIGHT)) != 0).count();
    }

    /** The negative log of its prior probability, but for a constant. */
    double cost() {
        return (roughness == 0 && 2 * misplaced() >= faults.size() ? NO_MAJORITY_COST : 0)
                + (roughness > 0 ? ROUGH_COST + ROUGH_COST_EACH * faults.size() : 0)
                + (radios == Radios.OUT_OF_SCALE ? WILD_SCALE_COST : 0)
                + faults.stream().mapToDouble(Hypothesis::cost).sum();
    }

    static double cost(int state) {
        boolean both = (state & PLACE) != 0 && (state & HEIGHT) != 0;
        return ((state & (PLACE | HEIGHT)) != 0 ? FAULT_COST : 0)
                + (both ? HEIGHT_TOO_COST : 0)
                + ((state & DELAY) != 0 ? DELAY_COST : 0);
    }

    /** The error of a place that is not blamed. An antenna's lasting error shifts where its ranges seem to come from. */
    static double usualError(SiteFit fit, int roughness) {
        double careful = Math.hypot(CAREFUL, fit.noise.lasting());
        return roughness == 0 ? careful : Math.scalb(LEAST_ROUGH * careful, roughness - 1);
    }

    /** The standard deviation of one of an anchor's values about its centre, were the anchor in this state. */
    double sigma(SiteFit fit, int anchor, int slot, int state) {
        if (slot != OFFSET && !fit.site.isListed(anchor)) {
            return fit.unlistedSigma(anchor, slot);
        }
        double[] at = fit.anchors[anchor].values;
        double[] centre = fit.centres[anchor].values;
        double usual =
                slot == OFFSET ? radios.ownOffset(fit) : usualError(fit, slot == Z && !roughHeights ? 0 : roughness);
        if ((state & faultOf(slot)) == 0) {
            return usual;
        }
        // Mistakes have heavy tails, so one that is seen to be large is not held to the usual size.
        double seen = slot == X || slot == Y ? Alignment.across(at, centre) : Math.abs(at[slot] - centre[slot]);
        return Math.max(Math.max(slot == X || slot == Y ? MISPLACED : MISTAKEN, seen), LEAST_ROUGH * usual);
    }

    /** Sets a fit's priors, and returns the log of their normalising constants. */
    double imposeOn(SiteFit fit) {
        double logs = -StrictMath.log(radios.commonOffset(fit) * radios.stretch(fit));
        fit.expectBias(radios.commonOffset(fit), radios.stretch(fit));
        for (int anchor = 0; anchor < faults.size(); anchor++) {
            for (int slot = 0; slot <= fit.dimensions(); slot++) {
                double sigma = sigma(fit, anchor, slot, faults.get(anchor));
                fit.expect(anchor, slot, sigma);
                logs -= StrictMath.log(sigma);
            }
        }
        return logs;
    }
}
