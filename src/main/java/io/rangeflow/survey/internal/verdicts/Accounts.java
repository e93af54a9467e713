package io.rangeflow.survey.internal.verdicts;

import static io.rangeflow.survey.internal.fit.Slots.OFFSET;
import static io.rangeflow.survey.internal.fit.Slots.OF_AN_ANCHOR;
import static io.rangeflow.survey.internal.fit.Slots.X;
import static io.rangeflow.survey.internal.fit.Slots.Y;
import static io.rangeflow.survey.internal.fit.Slots.Z;

import io.rangeflow.survey.internal.fit.Alignment;
import io.rangeflow.survey.internal.fit.Misfit;
import io.rangeflow.survey.internal.fit.Radios;
import io.rangeflow.survey.internal.fit.Relocation;
import io.rangeflow.survey.internal.fit.SiteFit;
import io.rangeflow.survey.internal.fit.Starts;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The accounts of an anchors file that the ranges leave plausible, the one to act on, and what they agree on. */
final class Accounts {
    /** How often the fit is solved under the chosen account, and the accounts weighed again there, at most. */
    private static final int MOST_ROUNDS = 3;

    /** To move a whole file, the log-likelihood must gain this for each independent range over places held this close. */
    private static final double LEAST_GAIN = 0.2;

    private static final double HELD = 0.01;

    /** Standard deviations within which 95% of sound anchors have their place and their offset. */
    private static final double USUAL_STRAIN = 2.8;

    /** The log-likelihood that a few blocked areas cost an anchor, since the loss takes their ranges for independent. */
    private static final double BLOCKED_COST = 12;

    final Evidence chosen;

    /** Whether the chosen account moves every anchor, on evidence that blocked paths could have made. */
    final boolean unproven;

    private final SiteFit fit;
    private final List<Evidence> plausible;
    private final Evidence sound;
    private final double leastScore;

    /** Leaves the fit solved under the chosen account. */
    Accounts(SiteFit fit) {
        this.fit = fit;
        Diagnosis diagnosis = settle(fit);
        plausible = diagnosis.plausible();
        chosen = diagnosis.chosen();
        sound = diagnosis.sound();
        leastScore = diagnosis.best().score - Diagnosis.PLAUSIBLE;
        chosen.hypothesis.imposeOn(fit);
        fit.solve();
        unproven = chosen.hypothesis.roughness() > 0 && !refutesListed(fit);
    }

    private static Diagnosis settle(SiteFit fit) {
        fit.solve();
        fit.noise.learn();
        fit.solve();
        Diagnosis diagnosis = new Diagnosis(fit);
        for (int round = 1; round < MOST_ROUNDS; round++) {
            Hypothesis before = diagnosis.chosen().hypothesis;
            before.imposeOn(fit);
            fit.solve();
            if (new Relocation(fit).anchors()) {
                fit.solve();
            }
            fit.noise.learn();
            fit.solve();
            diagnosis = new Diagnosis(fit);
            if (diagnosis.chosen().hypothesis.equals(before)) {
                break;
            }
        }
        return diagnosis;
    }

    /** Whether the fit explains the ranges clearly better than the given places do, with blocked paths and any bias. */
    private static boolean refutesListed(SiteFit fit) {
        SiteFit held = fit.copy();
        Hypothesis.sound(fit.anchors.length).with(Radios.OUT_OF_SCALE).imposeOn(held);
        for (int anchor : fit.site.listed()) {
            IntStream.of(X, Y, Z).limit(fit.dimensions()).forEach(slot -> held.expect(anchor, slot, HELD));
        }
        Starts.asListed(held);
        Misfit misfit = new Misfit(fit);
        return misfit.of(held) - misfit.of(fit) > LEAST_GAIN * misfit.independent();
    }

    /**
     * Whether a descent from an anchor's listed place ends about as well as the fit, with nothing unusual about it. The accounts cannot show this where
     * the fit has taken blocked ranges for the sound ones. It leaves the fit as it was.
     */
    boolean fitsUnblamed(int anchor) {
        double[][] saved = fit.save();
        Hypothesis blamed = chosen.hypothesis.radios() == Radios.OUT_OF_SCALE
                ? chosen.hypothesis
                : chosen.hypothesis.with(Radios.UNLIKE);
        blamed.imposeOn(fit);
        double moved = fit.solve() + Hypothesis.cost(Hypothesis.PLACE);
        System.arraycopy(fit.centres[anchor].values, 0, fit.anchors[anchor].values, 0, OF_AN_ANCHOR);
        blamed.with(anchor, 0).imposeOn(fit);
        double listed = fit.solve();
        double[] at = fit.anchors[anchor].values;
        double strain = Math.hypot(
                at[OFFSET] / Radios.UNLIKE.ownOffset(fit),
                Alignment.across(at, fit.centres[anchor].values) / Hypothesis.usualError(fit, 0));
        fit.restore(saved);
        chosen.hypothesis.imposeOn(fit);
        return strain < USUAL_STRAIN && listed < moved + BLOCKED_COST;
    }

    /** The usual error of the file's places if they are all rough, and otherwise 0. */
    double roughness() {
        int steps = chosen.hypothesis.roughness();
        return steps == 0 || unproven ? 0 : Hypothesis.usualError(fit, steps);
    }

    /** Whether no plausible account leaves an anchor's place, or its height, as it is listed. */
    boolean mustChange(int anchor, int fault) {
        if (!fit.site.isListed(anchor)) {
            return true;
        }
        for (Evidence account : plausible) {
            for (Map.Entry<Integer, Belief> state : account.beliefs(anchor).entrySet()) {
                // An offset that would explain as much is far rarer, and only widens the radius.
                boolean binding = (roughness() == 0 ? account.hypothesis.roughness() == 0 : account.equals(chosen))
                        && (state.getKey() & Hypothesis.DELAY) == 0;
                if (binding
                        && state.getValue().score > leastScore
                        && !account.hypothesis.with(anchor, state.getKey()).doubts(anchor, fault)) {
                    return false;
                }
            }
        }
        return chosen.hypothesis.doubts(anchor, fault);
    }

    /** The largest radius under the plausible accounts, each changed so as not to believe this anchor's given value. */
    double widest(int anchor, int fault, ToDoubleFunction<Belief> radius) {
        double widest = 0;
        for (Evidence account : plausible) {
            List<Belief> free = account.beliefs(anchor).entrySet().stream()
                    .filter(state -> (state.getKey() & fault) != 0 || !fit.site.isListed(anchor))
                    .map(Map.Entry::getValue)
                    .toList();
            double top = free.stream().mapToDouble(belief -> belief.score).max().orElseThrow();
            double allowed = account.score - leastScore;
            for (Belief belief : free) {
                widest = belief.score >= top - allowed ? Math.max(widest, radius.applyAsDouble(belief)) : widest;
            }
        }
        return widest;
    }

    /** Whether the ranges alone fit about as well with the anchor where it is listed, and an offset. */
    boolean couldBeAnOffset(int anchor) {
        int state = chosen.hypothesis.faults().get(anchor);
        Belief offset = chosen.beliefs(anchor).get(Hypothesis.DELAY);
        return chosen.hypothesis.blames(anchor, Hypothesis.PLACE)
                && offset != null
                && offset.score + Hypothesis.cost(Hypothesis.DELAY)
                        > chosen.score + Hypothesis.cost(state) - Diagnosis.PLAUSIBLE;
    }

    /** The radius that an anchor would have if all the listed others were right. */
    double ownRadius(int anchor) {
        Belief belief = sound.beliefs(anchor).getOrDefault(Hypothesis.PLACE, sound.belief(anchor));
        return belief.radiusAbout(belief.mean, 0);
    }

    /** Whether a plausible account, about as simple as the chosen one, puts it over so many metres from its listed place. */
    boolean isSuspect(int anchor, double metres) {
        return plausible.stream()
                .anyMatch(each -> each.hypothesis.blames(anchor, Hypothesis.PLACE)
                        && Alignment.across(each.belief(anchor).mean, fit.centres[anchor].values) > metres
                        && each.hypothesis.cost() <= chosen.hypothesis.cost() + Diagnosis.PLAUSIBLE);
    }
}
