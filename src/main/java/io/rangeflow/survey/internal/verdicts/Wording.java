package io.rangeflow.survey.internal.verdicts;

import io.rangeflow.model.Point;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Says what was found, and what to do about what was not. */
final class Wording {
    /** Ids that a sentence names before it counts the rest. */
    private static final int MOST_NAMED = 8;

    private Wording() {}

    /** @param walked whether the log holds a tag's ranges */
    static String doubt(AnchorFinding.Doubt doubt, boolean listed, boolean walked) {
        String why = switch (doubt) {
            case UNHEARD -> "no range names it; check its id, and that it is switched on";
            case UNTIED ->
                listed
                        ? "no tag heard it and two other anchors at once; walk where it and its neighbours are all in reach"
                        : "its ranges do not tie it to anchors that fix the frame; walk where it and three of those are in reach";
            case MISFIT ->
                "its ranges fit no one place; it may be blocked, faulty or not fixed, or was moved during the log";
            case OUT_OF_SCALE ->
                "the ranges make the site several times larger or smaller than it is listed; check the units"
                        + " of both";
            case COARSE -> "the ranges scatter too much for a site of this size; measure it";
            case WEAK ->
                walked
                        ? "it was heard from too few directions; walk near it and on several sides of it, or measure it"
                        : "it has too few good links; walk a tag around it, or measure it";
            case MIRRORED ->
                "its ranges fit a mirror image as well; "
                        + (walked ? "walk off the straight line" : "walk a tag around it")
                        + ", or list it roughly in the anchors";
            case CONTESTED ->
                "the ranges fit the listed places in two ways, such as mirror images with different ids swapped;"
                        + " check on site which anchor is where, and survey again";
            case UNPROVEN ->
                "other places fit the ranges a little better, but blocked paths could do that; walk with a clear view"
                        + " of the anchors";
            case SUSPECT ->
                "the ranges suggest that it is misplaced, but another anchor or an offset may be at fault;"
                        + " measure it, or walk on several sides of it";
        };
        return (listed ? "kept as given: " : "left out: ") + why;
    }

    /** Of an anchor with no doubt. */
    static String change(String id, AnchorFinding finding, Point place, @Nullable Point given, Point standsAt) {
        List<String> parts = new ArrayList<>();
        if (given == null) {
            parts.add("added at " + coordinates(place));
        } else if (!finding.standsAt().equals(id)) {
            parts.add("its id was swapped: it stands where " + finding.standsAt() + " was listed"
                    + (finding.moved() ? ", give or take " + metres(place.distanceTo(standsAt)) : ""));
        } else if (finding.moved()) {
            parts.add("moved " + metres(place.distanceTo(given)) + ", from " + coordinates(given) + " to "
                    + coordinates(place));
        } else {
            parts.add("left where it is");
        }
        if (place.dimensions() == 3 && Double.isNaN(finding.heightRadius())) {
            parts.add(
                    given == null
                            ? "its height is a guess, level with the others"
                            : "its height is as listed, unchecked");
        }
        if (finding.offset() != 0) {
            parts.add("its ranges read " + metres(Math.abs(finding.offset()))
                    + (finding.offset() > 0 ? " long" : " short"));
        }
        return String.join("; ", parts);
    }

    static String fit(double noise, int stations, int links) {
        List<String> parts = new ArrayList<>();
        if (stations > 0) {
            parts.add(stations + (stations == 1 ? " place of a tag" : " places of tags"));
        }
        if (links > 0) {
            parts.add(links + (links == 1 ? " link" : " links") + " between anchors");
        }
        return "The ranges fit to " + metres(noise) + ", over " + String.join(" and ", parts) + ".";
    }

    static String metres(double value) {
        return decimal(value) + " m";
    }

    private static String decimal(double value) {
        return BigDecimal.valueOf(value).setScale(2, RoundingMode.HALF_UP).toPlainString();
    }

    private static String coordinates(Point point) {
        return "(" + decimal(point.x()) + ", " + decimal(point.y())
                + (point.dimensions() == 3 ? ", " + decimal(point.zOrZero()) : "") + ")";
    }

    static String list(List<String> ids) {
        String named = String.join(", ", ids.subList(0, Math.min(ids.size(), MOST_NAMED)));
        return ids.size() > MOST_NAMED ? named + " and " + (ids.size() - MOST_NAMED) + " more" : named;
    }
}
