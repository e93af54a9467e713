package io.rangeflow.survey.internal.verdicts;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Point;
import io.rangeflow.survey.SurveyedAnchor;
import io.rangeflow.survey.SurveyedAnchor.Verdict;
import io.rangeflow.survey.internal.fit.Alignment;
import io.rangeflow.survey.internal.fit.Frame;
import io.rangeflow.survey.internal.fit.SiteFit;
import io.rangeflow.survey.internal.fit.Starts;
import io.rangeflow.survey.internal.ranges.Quantiles;
import io.rangeflow.survey.internal.ranges.SiteNetwork;
import io.rangeflow.survey.internal.ranges.Sites;
import io.rangeflow.survey.internal.verdicts.AnchorFinding.Doubt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/** Surveys each connected site of one fleet, and puts the findings into words. */
public final class FleetSurvey {
    /** Metres by which the anchors of a plane must hang above the tags for that to be worth saying. */
    private static final double NOTABLE_RISE = 1;

    /** A site that the ranges make this many times too large or small is in another unit, of which feet are the nearest. */
    private static final double WRONG_UNIT = 2.5;

    public final List<SurveyedAnchor> anchors = new ArrayList<>();
    public final List<String> notes = new ArrayList<>();
    public final List<Point> walk = new ArrayList<>();

    private final String fleet;
    private final Map<String, Anchor> given;
    private final List<String> frame;
    private final Map<String, AnchorFinding> findings = new HashMap<>();

    /**
     * @param given by id, in the order of the file
     * @param frame the three anchors that fix it if none are given, or no ids to have them chosen
     */
    public FleetSurvey(String fleet, Sites sites, Map<String, Anchor> given, List<String> frame) {
        this.fleet = fleet;
        this.given = given;
        this.frame = frame;
        if (!sites.tags().isEmpty()) {
            notes.add("Taken for tags: " + Wording.list(sites.tags()) + ".");
        }
        List<SiteNetwork> connected = sites.connected();
        if (!given.isEmpty()) {
            connected.stream().filter(site -> site.listed().length > 1).forEach(this::check);
        } else if (!frame.isEmpty()) {
            place(connected.stream()
                    .filter(site -> frame.stream().allMatch(id -> number(site, id) >= 0))
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException(
                            "the frame needs three anchors that ranges join, and " + Wording.list(frame)
                                    + " are not; the anchors are " + Wording.list(sites.anchors()))));
        } else if (!connected.isEmpty()) {
            place(connected.get(0));
        }
        Set<String> ids = new LinkedHashSet<>(given.keySet());
        ids.addAll(sites.anchors());
        Set<String> heard = new HashSet<>(sites.anchors());
        for (String id : ids) {
            AnchorFinding none = AnchorFinding.doubtful(id, heard.contains(id) ? Doubt.UNTIED : Doubt.UNHEARD);
            anchors.add(
                    surveyed(id, findings.getOrDefault(id, none), !sites.tags().isEmpty()));
        }
        noteRenamed(heard);
        noteHeights();
    }

    private static int number(SiteNetwork site, String id) {
        return site.anchors().stream().map(SiteNetwork.Device::id).toList().indexOf(id);
    }

    private void check(SiteNetwork site) {
        SiteFit fit = Starts.fit(site);
        double size = Alignment.sizeOverListed(fit);
        if (!(size < WRONG_UNIT && size > 1 / WRONG_UNIT)) {
            site.anchors()
                    .forEach(anchor ->
                            findings.put(anchor.id(), AnchorFinding.doubtful(anchor.id(), Doubt.OUT_OF_SCALE)));
            return;
        }
        Alignment alignment = Alignment.of(fit);
        Starts.again(fit);
        Judgement judgement = new Judgement(fit, alignment, anchor -> false);
        record(fit, judgement, judgement.findings());
        if (!alignment.twins.isEmpty() && !judgement.fitsNothing()) {
            List<String> twins = alignment.twins.stream()
                    .mapToObj(anchor -> site.anchors().get(anchor).id())
                    .toList();
            notes.add("The site is symmetric: had the ids " + String.join(" and ", twins)
                    + " been swapped, every track would be"
                    + " mirrored and no range would show it. Check that one known path comes out the right way round.");
        }
    }

    private void place(SiteNetwork site) {
        SiteFit fit = Starts.inPlaneOrSpace(site);
        Frame axes = frame.isEmpty()
                ? Frame.chosen(fit)
                : Frame.of(fit, number(site, frame.get(0)), number(site, frame.get(1)), number(site, frame.get(2)));
        if (!frame.isEmpty() && axes.isFlat(fit)) {
            throw new IllegalArgumentException(Wording.list(frame)
                    + " lie in one line, and fix no frame; name a third anchor that is well off it");
        }
        axes.impose(fit);
        noteFrame(fit, axes);
        Judgement judgement = new Judgement(fit, Alignment.of(fit), axes::has);
        record(fit, judgement, withoutGivenPlaces(fit, axes, judgement.findings()));
    }

    /**
     * The origin is right by definition, but no better placed among its neighbours than they are about it, and it takes
     * their radius.
     */
    private static List<AnchorFinding> withoutGivenPlaces(SiteFit fit, Frame axes, List<AnchorFinding> found) {
        double around = Quantiles.median(Arrays.stream(fit.neighbours(axes.origin()))
                .mapToDouble(anchor -> found.get(anchor).radius())
                .filter(Double::isFinite));

        return IntStream.range(0, found.size())
                .mapToObj(anchor -> Double.isNaN(around) && found.get(anchor).doubt() == null
                        ? AnchorFinding.doubtful(found.get(anchor).standsAt(), Doubt.WEAK)
                        : found.get(anchor).withRadiusOfAtLeast(axes.has(anchor) ? around : 0))
                .toList();
    }

    private void noteFrame(SiteFit fit, Frame axes) {
        List<SiteNetwork.Device> devices = fit.site.anchors();
        String north = devices.get(axes.north()).id();
        notes.add("The frame has " + devices.get(axes.origin()).id() + " at the origin and "
                + devices.get(axes.east()).id() + " on the positive x axis"
                + (axes.isFlat(fit)
                        ? "; the anchors lie in one line."
                        : ", and " + north
                                + " has positive y. Ranges cannot tell a site from its mirror image: seen from"
                                + " above, " + north + " must lie to the left of that axis."));
        if (axes.tilted()) {
            notes.add(
                    "The anchors are not in one plane. Those three have z = 0, and the one farthest from their plane is"
                            + " taken to be above it; for true heights, give some that you have measured.");
        } else if (!fit.site.solid()) {
            notes.add(
                    "The anchors are taken to be at one height, as the ranges do not show otherwise. If they are not, measure"
                            + " their heights and give them.");
        }
        notes.add("With no given places, the site's size rests on the ranges' own scale.");
    }

    private void record(SiteFit fit, Judgement judgement, List<AnchorFinding> found) {
        for (int anchor = 0; anchor < fit.anchors.length; anchor++) {
            findings.put(fit.site.anchors().get(anchor).id(), found.get(anchor));
        }
        if (judgement.fitsNothing()) {
            notes.add("The ranges fit no arrangement of the anchors; check their unit, their columns and their times.");
            return;
        }
        walk.addAll(fit.walk());
        notes.add(Wording.fit(
                fit.noise.usual(), fit.site.stations().size(), fit.site.links().size()));
        if (found.stream().allMatch(each -> each.doubt() != null)) {
            return;
        }
        if (judgement.roughness() > 0) {
            notes.add("The listed places are all rough, by about " + Wording.metres(judgement.roughness())
                    + " each way. The frame is the one that fits them best, and each radius includes its doubt.");
        }
        if (judgement.isScaleWild()) {
            notes.add(String.format(
                    Locale.ROOT,
                    "Ranges read %.3f times the listed distances. The listed size is kept; if it is the file that is out"
                            + " of scale, survey without it.",
                    1 + fit.stretch()));
        }
        if (fit.rise() > NOTABLE_RISE) {
            notes.add("The anchors seem to hang " + Wording.metres(fit.rise())
                    + " above or below the tags, which was allowed for.");
        }
    }

    private SurveyedAnchor surveyed(String id, AnchorFinding finding, boolean walked) {
        Anchor before = given.get(id);
        Point place = finding.place();
        if (place == null) {
            String note = Wording.doubt(Objects.requireNonNull(finding.doubt()), before != null, walked);
            return new SurveyedAnchor(fleet, id, Verdict.UNDETERMINED, before, before, null, null, note);
        }
        Verdict verdict = before == null
                ? Verdict.ADDED
                : !finding.standsAt().equals(id)
                        ? Verdict.SWAPPED
                        : finding.moved() ? Verdict.MOVED : Verdict.CONFIRMED;
        LocalFrame earth =
                given.isEmpty() ? null : given.values().iterator().next().frame();
        Anchor standsAt = given.get(finding.standsAt());
        return new SurveyedAnchor(
                fleet,
                id,
                verdict,
                before,
                new Anchor(fleet, id, place, (before == null ? 0 : before.offset()) + finding.offset(), earth),
                finding.radius(),
                Double.isNaN(finding.heightRadius()) ? null : finding.heightRadius(),
                Wording.change(
                        id,
                        finding,
                        place,
                        before == null ? null : before.point(),
                        standsAt == null ? place : standsAt.point()));
    }

    /** A device that was replaced, or whose id was mistyped, turns up as a new anchor at the place of a silent one. */
    private void noteRenamed(Set<String> heard) {
        for (SurveyedAnchor each : anchors) {
            Anchor added = each.anchor();
            Double radius = each.accuracy();
            if (each.verdict() == Verdict.ADDED && added != null && radius != null) {
                given.values().stream()
                        .filter(silent -> !heard.contains(silent.id()))
                        .filter(silent -> silent.point().horizontalDistanceTo(added.point()) < 2 * radius)
                        .forEach(silent -> notes.add(added.id() + " stands where " + silent.id()
                                + " is listed, which was never heard; if they are one anchor, remove " + silent.id()
                                + "."));
            }
        }
    }

    private void noteHeights() {
        List<String> unchecked = anchors.stream()
                .filter(each -> each.accuracy() != null && each.verticalAccuracy() == null)
                .filter(each -> Objects.requireNonNull(each.anchor()).point().dimensions() == 3)
                .map(SurveyedAnchor::id)
                .toList();
        if (!unchecked.isEmpty()) {
            notes.add("The ranges cannot tell the heights of " + Wording.list(unchecked)
                    + ". Measure them, or carry a tag right under each, held high and then low.");
        }
    }
}
