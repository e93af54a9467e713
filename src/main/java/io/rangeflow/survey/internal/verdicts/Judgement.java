package io.rangeflow.survey.internal.verdicts;

import static io.rangeflow.survey.internal.fit.Slots.OFFSET;
import static io.rangeflow.survey.internal.fit.Slots.X;
import static io.rangeflow.survey.internal.fit.Slots.Y;
import static io.rangeflow.survey.internal.fit.Slots.Z;

import io.rangeflow.model.Point;
import io.rangeflow.solver.internal.ErrorRadius;
import io.rangeflow.survey.internal.fit.Alignment;
import io.rangeflow.survey.internal.fit.LinkIntegrity;
import io.rangeflow.survey.internal.fit.Misfit;
import io.rangeflow.survey.internal.fit.Radios;
import io.rangeflow.survey.internal.fit.Relocation;
import io.rangeflow.survey.internal.fit.SiteFit;
import io.rangeflow.survey.internal.fit.Starts;
import io.rangeflow.survey.internal.verdicts.Finding.Doubt;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Decides for each anchor of a fitted site. A given place is changed only if no plausible account leaves it be, and a
 * radius comes from the ranges and the other anchors alone, under every plausible account.
 */
final class Judgement {
    /** How often the fit is solved under the chosen account, and the accounts weighed again there, at most. */
    private static final int MOST_ROUNDS = 3;

    /** Ranges fit no place when the noise is over this share of the typical range, or under this share of them fit. */
    private static final double ABSURD_NOISE = 0.25;

    private static final double LEAST_FITTING = 0.6;

    /** With noise over this share of the typical range, a fit of so many stations is biased by more than its radii. */
    private static final double COARSE_NOISE = 0.075;

    /**
     * A place is settled within this share of the typical range, beyond which the linear model fails; or within so many
     * metres; or, for an anchor that the file lacks, within this share of its way from those that fix the frame.
     */
    private static final double SETTLED = 0.3;

    private static final double SETTLED_METRES = 0.5;
    private static final double SETTLED_FAR = 0.1;

    /** Metres. A looser height says no more than a glance at the ceiling does. */
    private static final double SETTLED_HEIGHT = 1;

    /** Metres: however small the site, a rough file's frame may add this much to a radius. */
    private static final double ROUGH_FRAME = 1.5;

    /** To move a whole file, the log-likelihood must gain this for each independent range over places held this close. */
    private static final double LEAST_GAIN = 0.1;

    private static final double HELD = 0.01;

    private final SiteFit fit;
    private final Alignment alignment;
    private final Relocation relocation;
    private final List<Evidence> plausible;
    private final Evidence chosen;
    private final Evidence sound;
    private final double leastScore;
    private final LinkIntegrity links;
    private final IntPredicate trusted;
    private final boolean unproven;

    /** @param fixesFrame tells the anchors that fix the frame although the file does not list them */
    Judgement(SiteFit fit, Alignment alignment, IntPredicate fixesFrame) {
        this.fit = fit;
        this.alignment = alignment;
        relocation = new Relocation(fit);
        Diagnosis diagnosis = settle(fit);
        plausible = diagnosis.plausible();
        chosen = diagnosis.chosen();
        sound = diagnosis.sound();
        leastScore = diagnosis.best().score - Diagnosis.PLAUSIBLE;
        chosen.hypothesis.imposeOn(fit);
        fit.solve();
        trusted = anchor -> fixesFrame.test(anchor)
                || (fit.site.isListed(anchor) && !chosen.hypothesis.blames(anchor, Hypothesis.PLACE));
        links = new LinkIntegrity(fit, trusted);
        unproven = chosen.hypothesis.roughness() > 0 && !refutesListed();
    }

    /** Whether the fit explains the ranges clearly better than the given places do, with blocked paths and any bias. */
    private boolean refutesListed() {
        SiteFit held = fit.copy();
        Hypothesis.sound(fit.anchors.length).with(Radios.OUT_OF_SCALE).imposeOn(held);
        for (int anchor : fit.site.listed()) {
            IntStream.of(X, Y, Z).limit(fit.dimensions()).forEach(slot -> held.expect(anchor, slot, HELD));
        }
        Starts.asListed(held);
        Misfit misfit = new Misfit(fit);
        return misfit.of(held) - misfit.of(fit) > LEAST_GAIN * misfit.independent();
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

    /** The usual error of the file's places if they are all rough, and otherwise 0. */
    double roughness() {
        int steps = chosen.hypothesis.roughness();
        return steps == 0 || unproven ? 0 : Hypothesis.usualError(fit, steps);
    }

    boolean isScaleWild() {
        return chosen.hypothesis.radios() == Radios.OUT_OF_SCALE;
    }

    boolean fitsNothing() {
        return fit.noise.usual() > ABSURD_NOISE * fit.site.typical();
    }

    /** One for each anchor. */
    List<Finding> findings() {
        return IntStream.range(0, fit.anchors.length).mapToObj(this::of).toList();
    }

    private Finding of(int anchor) {
        String id = fit.site.anchors().get(anchor).id();
        if (fitsNothing() || fit.noise.shareFitting(anchor) < LEAST_FITTING) {
            return Finding.doubtful(id, Doubt.MISFIT);
        } else if (fit.noise.usual() > COARSE_NOISE * fit.site.typical()) {
            return Finding.doubtful(id, Doubt.COARSE);
        } else if (unproven) {
            return Finding.doubtful(id, Doubt.UNPROVEN);
        } else if (isSeenFromAfar()) {
            return Finding.doubtful(id, Doubt.WEAK);
        } else if (alignment.contested.get(anchor)) {
            return Finding.doubtful(id, fit.site.isListed(anchor) ? Doubt.CONTESTED : Doubt.MIRRORED);
        }
        double[] fitted = fit.anchors[anchor].values;
        double[] place = fit.centres[anchor].values.clone();
        boolean moves = mustChange(anchor, Hypothesis.PLACE);
        if (moves) {
            place[X] = rounded(fitted[X]);
            place[Y] = rounded(fitted[Y]);
        }
        double extra = fit.noise.lasting();
        double radius = widest(anchor, Hypothesis.PLACE, belief -> belief.radiusAbout(place, extra));
        double frame = Math.min(ErrorRadius.CIRCLE * roughness(), Math.max(settled(anchor), ROUGH_FRAME));
        boolean weak = (radius > settled(anchor) + frame || ownRadius(anchor) > settled(anchor))
                && radius > correction(anchor, place) / 2;
        radius = Math.max(radius, links.protection[anchor]);
        List<Point> rivals = moves && !fit.site.stations().isEmpty() ? relocation.rivals(anchor) : List.of();
        double rival = rivals.stream()
                .mapToDouble(other -> other.horizontalDistanceTo(Point.of(place[X], place[Y])))
                .reduce(links.rival[anchor], Math::max);
        if (rival > settled(anchor)) {
            return Finding.doubtful(id, weak ? Doubt.WEAK : Doubt.MIRRORED);
        }
        radius = rival > radius / 2 ? rival + radius / 2 : radius;
        if (!moves && isSuspect(anchor)) {
            return Finding.doubtful(id, Doubt.SUSPECT);
        } else if (weak) {
            return Finding.doubtful(id, Doubt.WEAK);
        }
        double heightRadius = fit.site.solid() ? settleHeight(anchor, place, rivals) : Double.NaN;
        return new Finding(
                null,
                new Point(place[X], place[Y], fit.site.solid() ? place[Z] : null),
                fit.site.anchors().get(alignment.standsAt[anchor]).id(),
                moves || place[Z] != fit.centres[anchor].values[Z],
                radius,
                heightRadius,
                offset(anchor));
    }

    /** From a walk far outside a small cluster of anchors, an antenna's pattern looks just like a change in its shape. */
    private boolean isSeenFromAfar() {
        double[] first = fit.anchors[0].values;
        return fit.site.links().isEmpty()
                && Arrays.stream(fit.anchors)
                        .allMatch(anchor -> Alignment.across(anchor.values, first) < fit.site.typical() / 2);
    }

    /** The radius that a listed anchor would have if all the others were right. */
    private double ownRadius(int anchor) {
        Belief belief = sound.beliefs(anchor).get(Hypothesis.PLACE);
        return belief == null ? 0 : belief.radiusAbout(belief.mean, 0);
    }

    /** How far a place is from the listed one. Even a loose place is better than one that is far outside its radius. */
    private double correction(int anchor, double[] place) {
        Point listed = fit.site.anchors().get(anchor).listed();
        return listed == null ? 0 : listed.horizontalDistanceTo(Point.of(place[X], place[Y]));
    }

    /** Whether some plausible account puts it elsewhere, and something is wrong with it or its neighbours under all. */
    private boolean isSuspect(int anchor) {
        return plausible.stream()
                .anyMatch(each -> each.hypothesis.blames(anchor, Hypothesis.PLACE)
                        && Alignment.across(each.belief(anchor).mean, fit.centres[anchor].values) > SETTLED_METRES
                        && each.hypothesis.cost() <= chosen.hypothesis.cost() + Diagnosis.PLAUSIBLE);
    }

    /** Puts the fitted height in the place if the ranges call for it, and returns its radius; NaN if they cannot tell. */
    private double settleHeight(int anchor, double[] place, List<Point> rivals) {
        double limit = SETTLED_HEIGHT;
        if (fit.site.anchors().get(anchor).height() != null) {
            return heightRadius(anchor, place, List.of());
        }
        double[] fitted = fit.anchors[anchor].values;
        if (mustChange(anchor, Hypothesis.HEIGHT)) {
            double radius = heightRadius(anchor, fitted, rivals);
            boolean refuted = Math.abs(fitted[Z] - place[Z]) > radius;
            boolean unsure = !fit.site.isListed(anchor) || chosen.hypothesis.roughHeights();
            if (refuted || (unsure && radius <= limit + ErrorRadius.LINE * roughness())) {
                place[Z] = rounded(fitted[Z]);
                return radius;
            }
        }
        double radius = heightRadius(anchor, place, List.of());
        return radius <= limit && fit.site.isListed(anchor) ? radius : Double.NaN;
    }

    /** A mirror image below the walk is no rival to a height at which the other anchors hang. */
    private double heightRadius(int anchor, double[] place, List<Point> rivals) {
        double extra = fit.noise.lastingInHeight(anchor);
        double usual = fit.centres[anchor].values[Z];
        double near = Math.max(2 * Math.abs(place[Z] - usual), fit.wide(Z) / 2);
        return rivals.stream()
                .filter(rival -> Math.abs(rival.zOrZero() - usual) < near)
                .mapToDouble(rival -> Math.abs(rival.zOrZero() - place[Z]))
                .reduce(widest(anchor, Hypothesis.HEIGHT, belief -> belief.heightRadiusAbout(place, extra)), Math::max);
    }

    private boolean mustChange(int anchor, int fault) {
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
    private double widest(int anchor, int fault, ToDoubleFunction<Belief> radius) {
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

    private double settled(int anchor) {
        double way = fit.site.isListed(anchor)
                ? 0
                : IntStream.range(0, fit.anchors.length)
                        .filter(trusted)
                        .mapToDouble(other -> Alignment.across(fit.anchors[anchor].values, fit.anchors[other].values))
                        .average()
                        .orElse(0);
        return Math.max(Math.max(SETTLED * fit.site.typical(), SETTLED_METRES), SETTLED_FAR * way);
    }

    private double offset(int anchor) {
        double sigma = Math.sqrt(chosen.belief(anchor).covariance[OFFSET][OFFSET]);
        double offset = fit.offsetOf(anchor) - (isScaleWild() ? fit.stretch() * fit.site.typical() : 0);
        return Math.abs(offset) > ErrorRadius.LINE * Math.hypot(sigma, fit.noise.lasting()) ? rounded(offset) : 0;
    }

    /** To the millimetre. */
    private static double rounded(double metres) {
        return Math.round(1000 * metres) / 1000.0;
    }
}
