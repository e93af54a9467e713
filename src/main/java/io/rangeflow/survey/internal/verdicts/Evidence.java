package io.rangeflow.survey.internal.verdicts;

import static io.rangeflow.survey.internal.fit.Slots.OFFSET;

import io.rangeflow.solver.internal.graph.LaplaceApproximation;
import io.rangeflow.survey.internal.fit.SiteFit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** How probable a hypothesis is given the ranges, and each one that differs from it in a single anchor. */
final class Evidence {
    /** A radius owes nothing to a value that is blamed, so there its prior is made this many times wider than any error. */
    private static final double UNBELIEVED = 3;

    final Hypothesis hypothesis;

    /** The log of the posterior probability, but for a constant. */
    final double score;

    /** By anchor, for each state that it can be in. */
    private final List<Map<Integer, Belief>> beliefs = new ArrayList<>();

    /** Changes the fit's priors, but not its values. */
    Evidence(SiteFit fit, Hypothesis hypothesis) {
        this.hypothesis = hypothesis;
        double normalisation = hypothesis.imposeOn(fit);
        LaplaceApproximation posterior = fit.approximate();
        score = posterior.logEvidence() + normalisation - hypothesis.cost();
        for (int anchor = 0; anchor < fit.anchors.length; anchor++) {
            int possible = Hypothesis.DELAY
                    | (!fit.site.isListed(anchor) ? 0 : Hypothesis.PLACE | (fit.site.solid() ? Hypothesis.HEIGHT : 0));
            Map<Integer, Belief> states = new TreeMap<>();
            for (int state = 0; state < Hypothesis.STATES; state++) {
                if ((state & ~possible) == 0) {
                    states.put(state, belief(fit, posterior, anchor, state));
                }
            }
            beliefs.add(states);
        }
    }

    private Belief belief(SiteFit fit, LaplaceApproximation posterior, int anchor, int state) {
        int now = hypothesis.faults().get(anchor);
        Belief belief =
                new Belief(posterior, fit.anchors[anchor], score + Hypothesis.cost(now) - Hypothesis.cost(state));
        for (int slot = 0; slot <= fit.dimensions(); slot++) {
            belief.replacePrior(
                    slot,
                    fit.centres[anchor].values[slot],
                    hypothesis.sigma(fit, anchor, slot, now),
                    hypothesis.sigma(fit, anchor, slot, state));
        }
        double scored = belief.score;
        for (int slot = 0; slot <= fit.dimensions() && fit.site.isListed(anchor); slot++) {
            double sigma = hypothesis.sigma(fit, anchor, slot, state);
            if (slot != OFFSET && (state & Hypothesis.faultOf(slot)) != 0) {
                belief.replacePrior(
                        slot, fit.centres[anchor].values[slot], sigma, UNBELIEVED * Math.max(sigma, fit.wide(slot)));
            }
        }
        belief.score = scored;
        return belief;
    }

    /** By the anchor's state, with all the others as the hypothesis has them. */
    Map<Integer, Belief> beliefs(int anchor) {
        return beliefs.get(anchor);
    }

    Belief belief(int anchor) {
        return Objects.requireNonNull(beliefs(anchor).get(hypothesis.faults().get(anchor)));
    }

    Map.Entry<Integer, Belief> likeliest(int anchor) {
        return Collections.max(beliefs(anchor).entrySet(), Comparator.comparingDouble(entry -> entry.getValue().score));
    }
}
