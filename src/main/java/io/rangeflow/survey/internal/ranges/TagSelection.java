package io.rangeflow.survey.internal.ranges;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Tells the tags from the anchors, among the devices that the anchors file does not list. */
final class TagSelection {
    /** Fewer devices than this locate nothing, so if the peer column holds fewer, it holds the tags. */
    private static final int FEWEST_ANCHORS = 3;

    private final Readings readings;
    private final Set<String> listed;
    private final Set<String> tags = new HashSet<>();

    private TagSelection(Readings readings, Set<String> listed) {
        this.readings = readings;
        this.listed = listed;
    }

    /** @param listed the anchors that are given and were heard */
    static Set<String> tags(Readings readings, Set<String> listed) {
        TagSelection roles = new TagSelection(readings, listed);
        List<String> unlisted =
                readings.devices().stream().filter(id -> !listed.contains(id)).toList();
        roles.findMoving(unlisted);
        roles.findStill(unlisted);
        return roles.tags;
    }

    /** A link that varies has a tag at one end. The likeliest devices take the blame first, and clear their peers. */
    private void findMoving(List<String> unlisted) {
        unlisted.stream().filter(id -> mostlyVary(id, listed::contains)).forEach(tags::add);
        boolean reversed = readings.devices().stream().filter(readings::isPeer).count() < FEWEST_ANCHORS;
        List<String> likeliestFirst = new ArrayList<>(unlisted);
        likeliestFirst.sort(Comparator.<String, Boolean>comparing(id -> readings.isPeer(id) != reversed)
                .thenComparingLong(
                        id -> -readings.of(id).stream().filter(Series::varies).count()));
        for (String id : likeliestFirst) {
            if ((reversed || readings.isNode(id)) && mostlyVary(id, peer -> !tags.contains(peer))) {
                tags.add(id);
            }
        }
    }

    private boolean mostlyVary(String id, Predicate<String> counted) {
        int balance = 0;
        for (Series series : readings.of(id)) {
            balance += !counted.test(series.peerOf(id)) ? 0 : series.varies() ? 1 : -1;
        }
        return balance > 0;
    }

    /** A tag that stands still differs from an anchor only in its column: it asks, and anchors answer. */
    private void findStill(List<String> unlisted) {
        boolean walked = !tags.isEmpty();
        boolean anchorsOnlyAnswer = !listed.isEmpty() && listed.stream().noneMatch(readings::isNode);
        boolean anchorsOnlyAsk = !listed.isEmpty() && listed.stream().noneMatch(readings::isPeer);
        List<String> still = new ArrayList<>();
        for (String id : unlisted) {
            boolean meshed = readings.of(id).stream()
                    .map(series -> series.peerOf(id))
                    .anyMatch(peer -> readings.isNode(peer) && readings.isPeer(peer));
            boolean tag;
            if (anchorsOnlyAsk && !meshed) {
                tag = readings.isPeer(id) && !readings.isNode(id);
            } else if (anchorsOnlyAnswer && walked) {
                tag = readings.isNode(id);
            } else {
                tag = !readings.isPeer(id) && !meshed && !hearsOnlyTags(id);
            }
            if (tag) {
                still.add(id);
            }
        }
        tags.addAll(still);
    }

    private boolean hearsOnlyTags(String id) {
        return readings.of(id).stream().allMatch(series -> tags.contains(series.peerOf(id)));
    }
}
