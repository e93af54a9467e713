package io.rangeflow.survey;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Point;
import io.rangeflow.model.Range;
import io.rangeflow.model.Times;
import io.rangeflow.survey.internal.ranges.Readings;
import io.rangeflow.survey.internal.ranges.Sites;
import io.rangeflow.survey.internal.verdicts.FleetSurvey;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The places and offsets of a site's anchors, found from ranges between them, from the walks of tags, or from both.
 * Anchors that are given are checked: those that are right stay exactly as they are, and so does whatever the ranges
 * cannot tell. Each fleet is surveyed alone. The same input always gives the same result.
 */
public final class Survey {
    /** No length on or near the Earth is greater. */
    static final double MOST_METRES = 1e9;

    /** Ranges held for each fleet, at 12 bytes each. A longer log is sampled. */
    private static final int MOST_READINGS = 3_000_000;

    private final Map<String, FleetSurvey> fleets;

    private Survey(Map<String, FleetSurvey> fleets) {
        this.fleets = fleets;
    }

    /**
     * Reads all the ranges, in any order, and surveys the anchors. A range that is not a length between two devices is
     * passed over, and so, if any anchors are given, are the fleets that have none.
     *
     * @param given the anchors as they are believed to be: all, some or none
     * @throws IllegalArgumentException if the anchors or the options contradict themselves or the ranges
     */
    public static Survey of(Iterator<Range> ranges, List<Anchor> given, SurveyOptions options) {
        Map<String, Map<String, Anchor>> listed = byFleet(given, options);
        Map<String, Readings> readings = new LinkedHashMap<>();
        listed.keySet().forEach(fleet -> readings.put(fleet, new Readings(MOST_READINGS)));
        ranges.forEachRemaining(range -> {
            boolean sound = range.distance() >= 0
                    && range.distance() <= MOST_METRES
                    && !range.node().equals(range.peer());
            if (sound && (listed.isEmpty() || listed.containsKey(range.fleet()))) {
                Map<String, Anchor> known = listed.getOrDefault(range.fleet(), Map.of());
                double metres = range.distance() - offset(known.get(range.node())) - offset(known.get(range.peer()));
                readings.computeIfAbsent(range.fleet(), unseen -> new Readings(MOST_READINGS))
                        .add(range.node(), range.peer(), Times.seconds(range.time()), Math.max(metres, 0));
            }
        });
        requireHeard(new TreeSet<>(options.tags), "the tag ", readings.values());
        requireHeard(options.frame, "the frame's anchor ", readings.values());
        Map<String, FleetSurvey> fleets = new LinkedHashMap<>();
        readings.forEach((fleet, its) -> {
            Map<String, Anchor> known = listed.getOrDefault(fleet, Map.of());
            Map<String, Point> places = new HashMap<>();
            known.forEach((id, anchor) -> places.put(id, anchor.point()));
            Sites sites = new Sites(its, places, options.tags, options.heights, options.tagHeight);
            boolean framed = options.frame.stream().anyMatch(its.devices()::contains);
            fleets.put(fleet, new FleetSurvey(fleet, sites, known, framed ? options.frame : List.of()));
        });
        return new Survey(fleets);
    }

    private static void requireHeard(Collection<String> ids, String role, Collection<Readings> fleets) {
        for (String id : ids) {
            if (fleets.stream().noneMatch(fleet -> fleet.devices().contains(id))) {
                throw new IllegalArgumentException("no range names " + role + id + "; spell it as the log does");
            }
        }
    }

    private static double offset(@Nullable Anchor anchor) {
        return anchor == null ? 0 : anchor.offset();
    }

    private static Map<String, Map<String, Anchor>> byFleet(List<Anchor> given, SurveyOptions options) {
        if (!given.isEmpty() && !options.frame.isEmpty()) {
            throw new IllegalArgumentException("the given anchors fix the frame, so no other can be named");
        }
        Map<String, Map<String, Anchor>> fleets = new LinkedHashMap<>();
        for (Anchor anchor : given) {
            Map<String, Anchor> fleet = fleets.computeIfAbsent(anchor.fleet(), unseen -> new LinkedHashMap<>());
            String name = "anchor " + anchor.id();
            if (fleet.put(anchor.id(), anchor) != null) {
                throw new IllegalArgumentException(name + " is given twice");
            } else if (!(anchor.point().distanceTo(Point.of(0, 0)) + Math.abs(anchor.offset()) <= MOST_METRES)) {
                throw new IllegalArgumentException(name + " has a place or an offset that is not a number of metres");
            } else if (anchor.point().dimensions()
                    != fleet.values().iterator().next().point().dimensions()) {
                throw new IllegalArgumentException(
                        name + " differs from the first: give a height for all, or for none");
            } else if (options.tags.contains(anchor.id())) {
                throw new IllegalArgumentException(name + " is named as a tag too");
            }
        }
        return fleets;
    }

    /** The anchors to use from now on: each that was given, corrected where needed, and each that could be added. */
    public List<Anchor> anchors() {
        return results().stream()
                .map(SurveyedAnchor::anchor)
                .filter(Objects::nonNull)
                .toList();
    }

    /** Fleet by fleet: one for each given anchor, in their order, and then one for each other anchor in the ranges. */
    public List<SurveyedAnchor> results() {
        return fleets.values().stream().flatMap(fleet -> fleet.anchors.stream()).toList();
    }

    public List<String> fleets() {
        return List.copyOf(fleets.keySet());
    }

    /** Sentences about a fleet as a whole: its frame, its noise, and what is left to measure. */
    public List<String> notes(String fleet) {
        return List.copyOf(fleet(fleet).notes);
    }

    /** The places of a fleet's tags that the survey rests on. They show where nobody has walked. */
    public List<Point> walk(String fleet) {
        return List.copyOf(fleet(fleet).walk);
    }

    private FleetSurvey fleet(String name) {
        FleetSurvey fleet = fleets.get(name);
        if (fleet == null) {
            throw new IllegalArgumentException("the survey has no fleet " + name);
        }
        return fleet;
    }
}
