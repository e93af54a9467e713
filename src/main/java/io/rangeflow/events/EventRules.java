package io.rangeflow.events;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Which nodes are watched for coming near each other. All other events need no rule.
 *
 * @param kinds by node id, in every fleet
 */
public record EventRules(List<Proximity> proximities, Map<String, String> kinds) {
    public EventRules {
        proximities = List.copyOf(proximities);
        kinds = Map.copyOf(kinds);
    }

    /** No node is watched for its distance to another. */
    public static EventRules defaults() {
        return new EventRules(List.of(), Map.of());
    }

    /** These rules and one more. */
    public EventRules with(Proximity proximity) {
        return new EventRules(
                Stream.concat(proximities.stream(), Stream.of(proximity)).toList(), kinds);
    }

    public EventRules withKinds(Map<String, String> byNode) {
        return new EventRules(proximities, byNode);
    }
}
