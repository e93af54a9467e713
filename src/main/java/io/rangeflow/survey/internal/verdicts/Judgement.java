package io.rangeflow.survey.internal.verdicts;

import static io.rangeflow.survey.internal.fit.Slots.OFFSET;
import static io.rangeflow.survey.internal.fit.Slots.X;
import static io.rangeflow.survey.internal.fit.Slots.Y;
import static io.rangeflow.survey.internal.fit.Slots.Z;

import io.rangeflow.model.Point;
import io.rangeflow.solver.internal.ErrorRadius;
import io.rangeflow.survey.internal.fit.Alignment;
import io.rangeflow.survey.internal.fit.LinkIntegrity;
import io.rangeflow.survey.internal.fit.Noise;
import io.rangeflow.survey.internal.fit.Radios;
import io.rangeflow.survey.internal.fit.Relocation;
import io.rangeflow.survey.internal.fit.SiteFit;
import io.rangeflow.survey.internal.verdicts.AnchorFinding.Doubt;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Decides for each anchor of a fitted site. A given place is changed only if no plausible account leaves it be, and a
 * radius comes from the ranges and the other anchors alone, under every plausible account.
 */
final class Judgement {

    /** Ranges fit no place when the noise is over this share of the typical range, or under this share of them fit. */
    private static final double ABSURD_NOISE = 0.25;

    private static final double LEAST_FITTING = 0.6;

    /** Where walls add lasting errors of over this share of the typical range, a wrong place can fit better than the right. */
    private static final double COARSE_NOISE = 0.035;

    /**
     * A place is settled within this share of the typical range, beyond which the linear model fails; or within so many
     * metres; or, for an anchor that the file lacks, within this share of its way from those that fix the frame.
     */
    private static final double SETTLED = 0.3;

    private static final double SETTLED_METRES = 0.5;
    private static final double SETTLED_FAR = 0.1;

    /** The share of an anchor's ranges that may read short at its right place, where stations are wrong. */
    private static final double STRAY_SHORT = 0.05;

    private final SiteFit fit;
    private final Alignment alignment;
    private final Relocation relocation;
    private final Accounts accounts;
    private final LinkIntegrity links;
    private final IntPredicate trusted;

    /** @param fixesFrame tells the anchors that fix the frame although the file does not list them */
    Judgement(SiteFit fit, Alignment alignment, IntPredicate fixesFrame) {
        this.fit = fit;
        this.alignment = alignment;
        relocation = new Relocation(fit);
        accounts = new Accounts(fit);
        Hypothesis hypothesis = accounts.chosen.hypothesis;
        trusted = anchor ->
                fixesFrame.test(anchor) || (fit.site.isListed(anchor) && !hypothesis.blames(anchor, Hypothesis.PLACE));
        links = new LinkIntegrity(fit, trusted);
        // Without careful places to hold the site's size, favouring short ranges would shrink it.
        if (hypothesis.roughness() == 0 && fit.site.listed().length > 0) {
            fit.noise.solveFavouringShortRanges();
        }
    }

    /** The usual error of the file's places if they are all rough, and otherwise 0. */
    double roughness() {
        return accounts.roughness();
    }

    boolean isScaleWild() {
        return accounts.chosen.hypothesis.radios() == Radios.OUT_OF_SCALE;
    }

    boolean fitsNothing() {
        return fit.noise.usual() > ABSURD_NOISE * fit.site.typical();
    }

    /** One for each anchor. */
    List<AnchorFinding> findings() {
        return IntStream.range(0, fit.anchors.length).mapToObj(this::of).toList();
    }

    private AnchorFinding of(int anchor) {
        String id = fit.site.anchors().get(anchor).id();
        if (fitsNothing() || fit.noise.shareFitting(anchor) < LEAST_FITTING) {
            return AnchorFinding.doubtful(id, Doubt.MISFIT);
        } else if (fit.noise.lasting() > COARSE_NOISE * fit.site.typical()) {
            return AnchorFinding.doubtful(id, Doubt.COARSE);
        } else if (accounts.unproven) {
            return AnchorFinding.doubtful(id, Doubt.UNPROVEN);
        } else if (isSeenFromAfar()) {
            return AnchorFinding.doubtful(id, Doubt.WEAK);
        } else if (alignment.contested.get(anchor)) {
            return AnchorFinding.doubtful(id, fit.site.isListed(anchor) ? Doubt.CONTESTED : Doubt.MIRRORED);
        }
        return placed(anchor, id);
    }

    private AnchorFinding placed(int anchor, String id) {
        double[] fitted = fit.anchors[anchor].values;
        double[] place = fit.centres[anchor].values.clone();
        boolean moves = accounts.mustChange(anchor, Hypothesis.PLACE);
        if (moves && couldBeBlocked(anchor)) {
            return AnchorFinding.doubtful(id, Doubt.UNPROVEN);
        } else if (moves) {
            place[X] = AnchorFinding.rounded(fitted[X]);
            place[Y] = AnchorFinding.rounded(fitted[Y]);
        }
        double extra = fit.noise.lasting();
        double radius = accounts.widest(anchor, Hypothesis.PLACE, belief -> belief.radiusAbout(place, extra));
        // A rough file's frame is in doubt for all alike, and must not leave some anchors behind.
        double own = accounts.roughness() > 0 ? accounts.ownRadius(anchor) : radius;
        boolean weak = own > settled(anchor) && radius > correction(anchor, place) / 2;
        if (moves && accounts.couldBeAnOffset(anchor)) {
            radius = Math.max(radius, Alignment.across(place, fit.centres[anchor].values) + ErrorRadius.CIRCLE * extra);
        }
        radius = Math.max(radius, links.protection[anchor]);
        List<Point> rivals = moves && !fit.site.stations().isEmpty() ? relocation.rivals(anchor) : List.of();
        double rival = rivals.stream()
                .mapToDouble(other -> other.horizontalDistanceTo(Point.of(place[X], place[Y])))
                .reduce(links.rival[anchor], Math::max);
        if (rival > settled(anchor)) {
            return AnchorFinding.doubtful(id, weak ? Doubt.WEAK : Doubt.MIRRORED);
        }
        radius = rival > radius / 2 ? rival + radius / 2 : radius;
        if (!moves && accounts.isSuspect(anchor, SETTLED_METRES)) {
            return AnchorFinding.doubtful(id, Doubt.SUSPECT);
        } else if (weak) {
            return AnchorFinding.doubtful(id, Doubt.WEAK);
        }
        double heightRadius =
                fit.site.solid() ? new HeightDecision(fit, accounts).settle(anchor, place, rivals) : Double.NaN;
        return new AnchorFinding(
                null,
                new Point(place[X], place[Y], fit.site.solid() ? place[Z] : null),
                fit.site.anchors().get(alignment.standsAt[anchor]).id(),
                moves || place[Z] != fit.centres[anchor].values[Z],
                radius,
                heightRadius,
                offset(anchor));
    }

    /** Whether a blamed anchor could be right and behind an obstacle: no range reads short there, and many fit. */
    private boolean couldBeBlocked(int anchor) {
        if (!accounts.chosen.hypothesis.blames(anchor, Hypothesis.PLACE) || roughness() > 0) {
            return false;
        }
        Noise.Shares listed = fit.noise.sharesAt(anchor, fit.centres[anchor].values);
        return listed.readingShort() < STRAY_SHORT && (listed.fitting() > 0.5 || accounts.fitsUnblamed(anchor));
    }

    /** From a walk far outside a small cluster of anchors, an antenna's pattern looks just like a change in its shape. */
    private boolean isSeenFromAfar() {
        double[] first = fit.anchors[0].values;
        return fit.site.links().isEmpty()
                && Arrays.stream(fit.anchors)
                        .allMatch(anchor -> Alignment.across(anchor.values, first) < fit.site.typical() / 2);
    }

    /** How far a place is from the listed one. Even a loose place is better than one that is far outside its radius. */
    private double correction(int anchor, double[] place) {
        Point listed = fit.site.anchors().get(anchor).listed();
        return listed == null ? 0 : listed.horizontalDistanceTo(Point.of(place[X], place[Y]));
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
        double sigma = Math.sqrt(accounts.chosen.belief(anchor).covariance[OFFSET][OFFSET]);
        double offset = fit.offsetOf(anchor) - (isScaleWild() ? fit.stretch() * fit.site.typical() : 0);
        return Math.abs(offset) > ErrorRadius.LINE * Math.hypot(sigma, fit.noise.lasting())
                ? AnchorFinding.rounded(offset)
                : 0;
    }
}
