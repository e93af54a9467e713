package io.rangeflow.survey.internal.verdicts;

import static io.rangeflow.survey.internal.fit.Slots.Z;

import io.rangeflow.model.Point;
import io.rangeflow.solver.internal.ErrorRadius;
import io.rangeflow.survey.internal.fit.SiteFit;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** Decides each anchor's height, which ranges tell far less well than its place in plan, and often not at all. */
final class HeightDecision {
    /** Metres. A looser height says no more than a glance at the ceiling does. */
    private static final double SETTLED_HEIGHT = 1;

    /** Metres: anchors whose heights differ by less hang on one level ceiling. */
    private static final double LEVEL = 0.3;

    /** A listed height stands while this share of the ranges that fit the fitted one fit it too. */
    private static final double MOSTLY = 0.75;

    private final SiteFit fit;
    private final Accounts accounts;

    HeightDecision(SiteFit fit, Accounts accounts) {
        this.fit = fit;
        this.accounts = accounts;
    }

    /** Puts the fitted height in the place if the ranges call for it, and returns its radius; NaN if they cannot tell. */
    double settle(int anchor, double[] place, List<Point> rivals) {

        if (fit.site.anchors().get(anchor).height() != null) {
            return heightRadius(anchor, place, List.of());
        }
        double[] fitted = fit.anchors[anchor].values;
        if (!fit.site.isListed(anchor) && isCeilingLevel()) {
            double radius = heightRadius(anchor, fitted, rivals);
            if (Math.abs(fitted[Z] - place[Z]) < radius / 2) {
                place[Z] = AnchorFinding.rounded(place[Z]);
                return radius <= SETTLED_HEIGHT ? heightRadius(anchor, place, rivals) : Double.NaN;
            }
        }
        if (accounts.mustChange(anchor, Hypothesis.HEIGHT)) {
            double radius = heightRadius(anchor, fitted, rivals);
            boolean refuted = Math.abs(fitted[Z] - place[Z]) > radius;
            boolean unsure = !fit.site.isListed(anchor) || accounts.chosen.hypothesis.roughHeights();
            // The height of an anchor that has surely been moved needs less proof.
            refuted |= accounts.chosen.hypothesis.blames(anchor, Hypothesis.PLACE)
                    && Math.abs(fitted[Z] - place[Z]) > radius / 2;
            if ((refuted && !fitsAsListed(anchor, place))
                    || (unsure && radius <= SETTLED_HEIGHT + ErrorRadius.LINE * accounts.roughness())) {
                place[Z] = AnchorFinding.rounded(fitted[Z]);
                return radius;
            }
        }
        double radius = heightRadius(anchor, place, List.of());
        return radius <= SETTLED_HEIGHT && fit.site.isListed(anchor) ? radius : Double.NaN;
    }

    /** The fit may have crossed to the mirror image beyond a level walk, and then the listed height fits nearly as well. */
    private boolean fitsAsListed(int anchor, double[] place) {
        return fit.site.isListed(anchor)
                && fit.noise.sharesAt(anchor, place).fitting() > MOSTLY * fit.noise.shareFitting(anchor);
    }

    /** If so, a new anchor is put level with the others unless its ranges speak against that. */
    private boolean isCeilingLevel() {
        DoubleSummaryStatistics heights = Arrays.stream(fit.site.listed())
                .mapToDouble(anchor -> fit.centres[anchor].values[Z])
                .summaryStatistics();
        return heights.getCount() > 0 && heights.getMax() - heights.getMin() < LEVEL;
    }

    /** A mirror image below the walk is no rival to a height at which the other anchors hang. */
    private double heightRadius(int anchor, double[] place, List<Point> rivals) {
        double extra = fit.noise.lastingInHeight(anchor);
        double usual = fit.centres[anchor].values[Z];
        double near = Math.max(2 * Math.abs(place[Z] - usual), fit.wide(Z) / 2);
        return rivals.stream()
                .filter(rival -> Math.abs(rival.zOrZero() - usual) < near)
                .mapToDouble(rival -> Math.abs(rival.zOrZero() - place[Z]))
                .reduce(
                        accounts.widest(anchor, Hypothesis.HEIGHT, belief -> belief.heightRadiusAbout(place, extra)),
                        Math::max);
    }
}
