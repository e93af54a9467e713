package io.rangeflow.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one node at one time.
 *
 * @param time microseconds on the fleet's clock; no later range had a part in it
 * @param reason why the status is not {@link Status#GOOD}, in a few words for people; otherwise empty
 * @param fix null when the status says that there are no coordinates
 * @param rangesUsed how many ranges of this window moved the estimate
 * @param faults the devices being left out: this node, or any of its peers
 * @param diagnostics present on about one position a second, which keeps the others small
 */
public record Position(
        String fleet,
        long time,
        String node,
        Status status,
        String reason,
        @Nullable Fix fix,
        int rangesUsed,
        List<Fault> faults,
        @Nullable Diagnostics diagnostics) {
    public Position {
        faults = List.copyOf(faults);
    }
}
