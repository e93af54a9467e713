package io.rangeflow.web;

import io.rangeflow.evaluation.Truth;
import io.rangeflow.events.Event;
import io.rangeflow.events.Zone;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Position;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gathers a replay's positions, and writes them as one HTML file that needs nothing else. For one thread at a time. */
public final class Report {
    /** Together these keep a report under about 15 MB, however long the log. */
    private static final int MOST_POSITIONS = 100_000;

    private static final int MOST_LINK_READINGS = 150_000;

    private static final List<String> SCRIPTS = List.of(
            "dom",
            "symbols",
            "camera",
            "painter",
            "mapview",
            "panel",
            "zones",
            "storeys",
            "chart",
            "recording",
            "findings",
            "visits",
            "report");

    private final String source;
    private final @Nullable Truth truth;
    private final @Nullable FloorPlan floorPlan;
    private final Map<String, FleetReport> fleets = new TreeMap<>();
    private final AnchorCourses courses = new AnchorCourses();
    private final Thinned samples = new Thinned(MOST_POSITIONS, position -> 1);
    private final Thinned learnt = new Thinned(
            MOST_LINK_READINGS,
            position -> position.diagnostics() == null
                    ? 0
                    : 1 + position.diagnostics().links().size());

    private final LiveTracks live;
    private @Nullable EventReport events;

    /** {@code source} names the log in the heading. */
    public Report(String source, @Nullable Truth truth, @Nullable FloorPlan floorPlan) {
        this.source = source;
        this.truth = truth;
        this.floorPlan = floorPlan;
        live = new LiveTracks(truth);
    }

    public synchronized void add(Position position) {
        fleets.computeIfAbsent(position.fleet(), name -> new FleetReport(name, truth))
                .add(position);
        if (position.diagnostics() == null) {
            samples.add(position);
        } else {
            learnt.add(position);
            samples.add(new Position(
                    position.fleet(),
                    position.time(),
                    position.node(),
                    position.status(),
                    position.reason(),
                    position.fix(),
                    position.rangesUsed(),
                    position.faults(),
                    null));
        }
    }

    /** Adds what the tracker said live, where the other positions are smoothed. It may be called from another thread. */
    public synchronized void addLive(Position position) {
        live.add(position);
    }

    /** Gives the report a part on zones and events. {@code frame} is for fleets whose anchors name none. */
    public Consumer<Event> showEvents(List<Zone> zones, @Nullable LocalFrame frame) {
        events = new EventReport(zones, frame);
        return events::add;
    }

    /** Adds a place of an anchor that moves. The thread that calls this need not be the one that adds positions. */
    public void addFix(AnchorFix fix) {
        courses.add(fix);
    }

    /** Whether truth was given, and no position met it. */
    public boolean missesTruth() {
        return truth != null && fleets.values().stream().noneMatch(FleetReport::isScored);
    }

    public void write(List<Anchor> anchors, OutputStream out) throws IOException {
        if (fleets.isEmpty()) {
            throw new IllegalArgumentException("there are no positions to report on");
        }
        String script = SCRIPTS.stream()
                .map(name -> Assets.text(name + ".js"))
                .collect(Collectors.joining("\n"))
                .replace("\r", "");
        Base64.Encoder base64 = Base64.getEncoder();
        // The data goes in last, so that nothing in it is taken for a placeholder; with no "<" it cannot end its
        // element.
        String page = Assets.page("report.html")
                .replace("{{style}}", Assets.text("style.css"))
                .replace(
                        "{{icon}}",
                        "data:image/svg+xml;base64,"
                                + base64.encodeToString(Assets.text("icon.svg").getBytes(StandardCharsets.UTF_8)))
                .replace("{{hash}}", base64.encodeToString(Access.sha256(script)))
                .replace("{{script}}", script)
                .replace("{{data}}", new String(data(anchors), StandardCharsets.UTF_8).replace("<", "\\u003c"));
        out.write(page.getBytes(StandardCharsets.UTF_8));
    }

    private byte[] data(List<Anchor> anchors) {
        return BoardJson.bytes((values, json) -> {
            json.writeStartObject();
            json.writeStringField("source", source);
            if (floorPlan != null) {
                floorPlan.describe(
                        json, storey -> floorPlan.storeys().get(storey).asDataUrl());
            }
            json.writeArrayFieldStart("fleets");
            for (FleetReport fleet : fleets.values()) {
                fleet.write(anchors, courses, samples, learnt, live, events, values);
            }
            json.writeEndArray();
            json.writeEndObject();
        });
    }
}
