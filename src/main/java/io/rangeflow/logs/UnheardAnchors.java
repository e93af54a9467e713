package io.rangeflow.logs;

import io.rangeflow.logs.internal.Findings;
import io.rangeflow.logs.internal.Quote;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Range;
import io.rangeflow.model.TimeDifference;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Notices an anchor that the log spells differently, which would silently be tracked as a node: at the end, one of the
 * anchors has never been heard, and some other id has only ever been a peer. Once all are heard it costs nothing.
 */
final class UnheardAnchors {
    private static final int MOST_IDS = 100_000;

    private final Set<String> unheard = new LinkedHashSet<>();
    private final Map<String, Boolean> onlyAPeer = new HashMap<>();

    UnheardAnchors(List<Anchor> anchors) {
        anchors.forEach(anchor -> unheard.add(anchor.id()));
    }

    void add(Measurement measurement) {
        if (unheard.isEmpty()) {
            return;
        }
        if (measurement instanceof Range range) {
            meet(range.node(), false);
            meet(range.peer(), true);
        } else if (measurement instanceof TimeDifference difference) {
            unheard.remove(difference.peer());
            unheard.remove(difference.reference());
        }
    }

    private void meet(String id, boolean asPeer) {
        Boolean before = onlyAPeer.get(id);
        if (before == null || (before && !asPeer)) {
            boolean anchor = unheard.remove(id);
            if (anchor || before != null || onlyAPeer.size() < MOST_IDS) {
                onlyAPeer.put(id, asPeer && !anchor);
            }
        }
    }

    void finish(String name, Findings findings) {
        List<String> strangers = onlyAPeer.entrySet().stream()
                .filter(Map.Entry::getValue)
                .map(Map.Entry::getKey)
                .sorted()
                .toList();
        if (!unheard.isEmpty() && !strangers.isEmpty()) {
            findings.warn(
                    name,
                    "no range names the anchors " + Quote.list(unheard) + ", while " + Quote.list(strangers)
                            + " were taken for nodes; if those are the same devices, spell them alike");
        }
        unheard.clear();
        onlyAPeer.clear();
    }
}
