package io.rangeflow.cli.replay;

import io.rangeflow.cli.console.EventCounts;
import io.rangeflow.events.Event;
import io.rangeflow.events.EventDetector;
import io.rangeflow.events.EventRules;
import io.rangeflow.events.Zone;
import io.rangeflow.events.internal.FleetEvents;
import io.rangeflow.logs.PositionFormat;
import io.rangeflow.logs.internal.Quote;
import io.rangeflow.logs.internal.output.EventWriter;
import io.rangeflow.logs.internal.output.OutputFile;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Position;
import io.rangeflow.model.Status;
import io.rangeflow.web.Report;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The events of a replay: where they come from, and their file, their part of the report and their line of the summary. */
final class ReplayEvents implements Closeable {
    final EventRules rules;
    final List<Zone> zones;

    private final EventDetector detector;
    private final @Nullable OutputFile file;
    private final @Nullable EventWriter writer;
    private Consumer<Event> report = event -> {};
    private final EventCounts counts = new EventCounts();
    private final Set<String> untrackedFleets = new TreeSet<>();
    private boolean anyGood;

    /** By fleet, in order of time: those that an event which is dated back may yet come before. */
    private final Map<String, List<Event>> held = new TreeMap<>();

    ReplayEvents(EventRules rules, List<Zone> zones, @Nullable Path output) throws IOException {
        this.rules = rules;
        this.zones = zones;
        detector = new EventDetector(rules, this::add);
        zones.forEach(detector::putZone);
        zones.forEach(zone -> untrackedFleets.add(zone.fleet()));
        EventWriter.check(PositionFormat.of(output));
        file = output == null ? null : OutputFile.open(output);
        writer = file == null ? null : new EventWriter(file.stream(), PositionFormat.of(output));
    }

    synchronized void showIn(Report page, @Nullable LocalFrame frame) {
        report = page.showEvents(zones, frame);
    }

    /** @param detect false where a topology finds the events, and they are given to {@link #add} */
    synchronized void see(List<Position> positions, boolean detect) throws IOException {
        for (Position position : positions) {
            untrackedFleets.remove(position.fleet());
            anyGood |= position.status() == Status.GOOD;
            if (detect) {
                detector.accept(position);
                release(held.getOrDefault(position.fleet(), List.of()), position.time());
            }
        }
        if (writer != null) {
            writer.flush();
        }
    }

    synchronized void add(Event event) {
        counts.add(event);
        List<Event> queue = held.computeIfAbsent(event.fleet(), fleet -> new ArrayList<>());
        int place = queue.size();
        while (place > 0 && queue.get(place - 1).time() > event.time()) {
            place--;
        }
        queue.add(place, event);
        release(queue, event.time());
    }

    synchronized void commit() throws IOException {
        held.values().forEach(queue -> release(queue, Long.MAX_VALUE));
        if (file != null && writer != null) {
            writer.flush();
            file.commit();
        }
    }

    synchronized List<String> summary() {
        List<String> lines = new ArrayList<>(List.of(counts.line()));
        if (!untrackedFleets.isEmpty()) {
            lines.add(
                    "The log has no fleet " + Quote.list(untrackedFleets) + "; give the zones the property \"fleet\".");
        } else if (!zones.isEmpty() && !counts.has(Event.Type.ENTER)) {
            lines.add(
                    anyGood
                            ? "No node was inside a zone by more than its radius; --report draws the zones under the tracks."
                            : "No position is good, and only those enter a zone.");
        }
        return lines;
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }

    private void release(List<Event> queue, long now) {
        int count = 0;
        try {
            for (; count < queue.size() && queue.get(count).time() < now - FleetEvents.HINDSIGHT; count++) {
                report.accept(queue.get(count));
                if (writer != null) {
                    writer.write(queue.get(count));
                }
            }
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
        if (count > 0) {
            queue.subList(0, count).clear();
        }
    }
}
