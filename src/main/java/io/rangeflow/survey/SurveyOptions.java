package io.rangeflow.survey;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is known of a site besides its anchors and ranges. None of it is needed. Immutable. */
public final class SurveyOptions {
    final List<String> frame;
    final Set<String> tags;
    final Map<String, Double> heights;
    final @Nullable Double tagHeight;

    private SurveyOptions(
            List<String> frame, Set<String> tags, Map<String, Double> heights, @Nullable Double tagHeight) {
        this.frame = frame;
        this.tags = tags;
        this.heights = heights;
        this.tagHeight = tagHeight;
    }

    public static SurveyOptions defaults() {
        return new SurveyOptions(List.of(), Set.of(), Map.of(), null);
    }

    /** Where no anchors are given: the one at the origin, one on the positive x axis, and one with positive y. */
    public SurveyOptions withFrame(String origin, String onXAxis, String withPositiveY) {
        List<String> ids = List.of(origin, onXAxis, withPositiveY);
        if (Set.copyOf(ids).size() < ids.size()) {
            throw new IllegalArgumentException("a frame needs three different anchors");
        }
        return new SurveyOptions(ids, tags, heights, tagHeight);
    }

    /** Names all the tags, and so makes every other device an anchor. Otherwise the ranges tell them apart. */
    public SurveyOptions withTags(Collection<String> ids) {
        return new SurveyOptions(frame, Set.copyOf(ids), heights, tagHeight);
    }

    /** The z in metres at which every tag is carried. */
    public SurveyOptions withHeight(double z) {
        return new SurveyOptions(frame, tags, heights, checked(z));
    }

    /** The measured z of some tags, and of anchors that are not given, by id. */
    public SurveyOptions withHeights(Map<String, Double> byId) {
        byId.values().forEach(SurveyOptions::checked);
        return new SurveyOptions(frame, tags, Map.copyOf(byId), tagHeight);
    }

    private static double checked(double z) {
        if (!(Math.abs(z) <= Survey.MOST_METRES)) {
            throw new IllegalArgumentException("height " + z + " is not a number of metres");
        }
        return z;
    }
}
