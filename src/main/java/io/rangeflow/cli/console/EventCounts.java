package io.rangeflow.cli.console;

import io.rangeflow.events.Event;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/** How many events there have been of each type, for a summary. For any thread. */
public final class EventCounts {
    private final Map<Event.Type, Long> counts = new EnumMap<>(Event.Type.class);

    public synchronized void add(Event event) {
        counts.merge(event.type(), 1L, Long::sum);
    }

    public synchronized boolean has(Event.Type type) {
        return counts.containsKey(type);
    }

    public synchronized String line() {
        StringJoiner shares = new StringJoiner(", ", "Events: ", ".").setEmptyValue("Events: none.");
        counts.forEach((type, count) -> shares.add(String.format(Locale.ROOT, "%,d %s", count, type.label())));
        return shares.toString();
    }
}
