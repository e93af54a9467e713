package io.rangeflow.survey.internal.verdicts;

import io.rangeflow.survey.internal.fit.Radios;
import io.rangeflow.survey.internal.fit.SiteFit;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Bayesian model selection over what may be wrong with an anchors file, on the fit linearised at its present values. It
 * climbs from a file with no faults at each roughness, and then looks around the best for accounts that are as good.
 */
final class Diagnosis {
    /** An account stays plausible until the best is this much likelier, as a log: odds of 20 to 1. */
    static final double PLAUSIBLE = 3;

    /** A climb takes a step for this gain in the score. A smaller one may be rounding. */
    private static final double LEAST_GAIN = 0.01;

    private static final int MOST_STEPS = 25;

    /** How many more accounts are weighed around the best, and how far behind it they may be. */
    private static final int MOST_RIVALS = 16;

    private static final double WORTH_A_LOOK = 3 * PLAUSIBLE;

    /** The share of a file's anchors that is a few. */
    private static final double FEW = 0.25;

    private final SiteFit fit;
    private final int[][] neighbours;
    private final Map<Hypothesis, Evidence> weighed = new LinkedHashMap<>();

    Diagnosis(SiteFit fit) {
        this.fit = fit;
        int count = fit.anchors.length;
        neighbours = IntStream.range(0, count).mapToObj(fit::neighbours).toArray(int[][]::new);
        Hypothesis sound = Hypothesis.sound(count);
        climb(sound);
        if (fit.site.listed().length > 1) {
            climb(sound.with(Radios.OUT_OF_SCALE));
            tryRough(sound);
        }
        lookAround();
        // A wild scale must be weighed against a usual one, and the chosen account against better radios.
        for (int before = 0; before < weighed.size(); ) {
            before = weighed.size();
            nearBest().stream()
                    .filter(each -> each.hypothesis.radios() == Radios.OUT_OF_SCALE)
                    .forEach(each -> weigh(each.hypothesis.with(Radios.UNLIKE)));
        }
        recalibrated(chosen().hypothesis);
    }

    private void tryRough(Hypothesis sound) {
        double before = Double.NEGATIVE_INFINITY;
        for (int roughness = 1; roughness == 1 || Hypothesis.usualError(fit, roughness) < fit.wide(); roughness++) {
            Evidence top = climb(sound.rough(roughness, false));
            double score =
                    fit.site.solid() ? Math.max(top.score, climb(sound.rough(roughness, true)).score) : top.score;
            // With no anchor left to blame, a rougher file only explains less.
            if (score < before && top.hypothesis.faults().equals(sound.faults())) {
                break;
            }
            before = score;
        }
    }

    private Evidence weigh(Hypothesis hypothesis) {
        return weighed.computeIfAbsent(hypothesis, unseen -> new Evidence(fit, unseen));
    }

    private Evidence climb(Hypothesis start) {
        Evidence at = weigh(start);
        for (int step = 0; step < MOST_STEPS; step++) {
            Evidence next = weigh(improved(at, true));
            if (next.score < at.score + LEAST_GAIN) {
                next = weigh(improved(at, false));
            }
            if (next.score < at.score + LEAST_GAIN) {
                next = recalibrated(at.hypothesis);
            }
            if (next.score < at.score + LEAST_GAIN) {
                break;
            }
            at = next;
        }
        return at;
    }

    private Evidence recalibrated(Hypothesis hypothesis) {
        return Arrays.stream(Radios.values())
                .map(radios -> weigh(hypothesis.with(radios)))
                .max(Comparator.comparingDouble(each -> each.score))
                .orElseThrow();
    }

    /** Changes the anchor that gains most, and perhaps each other that gains more than any of its neighbours. */
    private Hypothesis improved(Evidence at, boolean several) {
        double[] gains = new double[neighbours.length];
        Arrays.setAll(gains, anchor -> at.likeliest(anchor).getValue().score - at.score);
        double most = Arrays.stream(gains).max().orElseThrow();
        Hypothesis next = at.hypothesis;
        for (int anchor = 0; anchor < gains.length; anchor++) {
            double own = gains[anchor];
            boolean leads =
                    several ? Arrays.stream(neighbours[anchor]).allMatch(other -> gains[other] <= own) : own == most;
            if (leads && own > LEAST_GAIN) {
                next = next.with(anchor, at.likeliest(anchor).getKey());
            }
        }
        return next;
    }

    /** Best-first search. It finds, for one, that blaming another anchor explains as much. */
    private void lookAround() {
        for (int looked = 0; looked < MOST_RIVALS; looked++) {
            double least = best().score - WORTH_A_LOOK;
            Hypothesis next = null;
            for (Evidence from : weighed.values()) {
                for (int anchor = 0; anchor < neighbours.length; anchor++) {
                    for (Map.Entry<Integer, Belief> state : from.beliefs(anchor).entrySet()) {
                        if (state.getValue().score > least
                                && !weighed.containsKey(from.hypothesis.with(anchor, state.getKey()))) {
                            least = state.getValue().score;
                            next = from.hypothesis.with(anchor, state.getKey());
                        }
                    }
                }
            }
            if (next == null) {
                return;
            }
            weigh(next);
        }
    }

    /** The account in which nothing is wrong. */
    Evidence sound() {
        return weigh(Hypothesis.sound(neighbours.length));
    }

    Evidence best() {
        return Collections.max(weighed.values(), Comparator.comparingDouble(evidence -> evidence.score));
    }

    private List<Evidence> nearBest() {
        double least = best().score - PLAUSIBLE;
        return weighed.values().stream().filter(each -> each.score > least).toList();
    }

    /** Where the given places cannot check the ranges' scale, it is taken to be a radio's, or no size would be known. */
    List<Evidence> plausible() {
        return nearBest().stream()
                .filter(each -> each.hypothesis.radios() != Radios.OUT_OF_SCALE
                        || each.score >= weigh(each.hypothesis.with(Radios.UNLIKE)).score)
                .toList();
    }

    /** A careful file with a few mistakes changes least. One with many is better taken for rough, which trusts none. */
    private static int rank(Hypothesis hypothesis) {
        boolean few =
                hypothesis.misplaced() <= Math.max(FEW * hypothesis.faults().size(), 1);
        return hypothesis.roughness() > 0 ? 1 : few ? 0 : 2;
    }

    /** The account to act on: of those that are plausible, the first in rank, and then with the best radios. */
    Evidence chosen() {
        Evidence ofFile = Collections.min(
                plausible(),
                Comparator.<Evidence>comparingInt(each -> rank(each.hypothesis))
                        .thenComparingDouble(each -> -each.score));
        return plausible().stream()
                .filter(each -> each.hypothesis.with(ofFile.hypothesis.radios()).equals(ofFile.hypothesis))
                .min(Comparator.comparing(each -> each.hypothesis.radios()))
                .orElse(ofFile);
    }
}
