package io.rangeflow.streams.internal;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Point;
import io.rangeflow.model.Range;
import io.rangeflow.model.Times;
import io.rangeflow.simulation.NetworkKind;
import io.rangeflow.simulation.Scenario;
import io.rangeflow.simulation.Simulation;
import io.rangeflow.streams.internal.messages.Message;
import io.rangeflow.streams.internal.messages.MessageSerde;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/**
 * Writes a sample of what a running service holds: a line {@code store KEY VALUE} for each entry of its store, and a
 * line {@code topic VALUE} for each message that it has yet to read, in Base64. The lines of a convoy, which has every kind of measurement, start with {@code convoy-}. Run it once for each format version,
 * with the file as its argument, and never again after that version is released.
 */
public final class StateSample {
    static final int SHARDS = 2;
    static final List<String> NODES = List.of("n1", "n2", "n3", "n4");

    /** The windows before this one are in the store. From it on, the ranges are too few to locate a node afresh. */
    static final int FIRST_UNREAD = 35;

    static final int WINDOWS = 38;

    static final Scenario CONVOY =
            Scenario.of(NetworkKind.CONVOY).withNodes(2).withDifferences(true).withOdometry(true);

    /** The convoy's rounds before this time are in the store, and those of the next second are unread. */
    static final long CONVOY_STORED = 5_000_000;

    private static final List<Anchor> ANCHORS =
            List.of(Anchor.of("A", 0, 0), Anchor.of("B", 30, 0), Anchor.of("C", 30, 30), Anchor.of("D", 0, 30));

    private StateSample() {}

    public static void main(String[] args) throws IOException {
        TrackingRig rig = new TrackingRig(SHARDS);
        ANCHORS.forEach(anchor -> rig.changes(anchor).forEach(rig::send));
        for (int window = 0; window < FIRST_UNREAD; window++) {
            rig.bundles(ranges(window, ANCHORS), Times.micros(window / 10.0)).forEach(rig::send);
        }
        List<Message> unread = new ArrayList<>(rig.changes(ANCHORS.get(0)));
        for (int window = FIRST_UNREAD; window < WINDOWS; window++) {
            unread.addAll(rig.bundles(ranges(window, ANCHORS.subList(0, 1)), Times.micros(window / 10.0)));
        }
        unread.add(rig.mark(Times.micros(60)));
        List<String> lines = lines("", rig, unread);
        lines.addAll(convoy());
        Files.write(Path.of(args[0]), lines);
    }

    private static List<String> convoy() {
        Simulation convoy = new Simulation(CONVOY);
        TrackingRig rig = new TrackingRig(SHARDS);
        while (convoy.time() < CONVOY_STORED) {
            rig.bundles(convoy.nextMeasurements(), convoy.time()).forEach(rig::send);
        }
        List<Message> unread = new ArrayList<>();
        while (convoy.time() < CONVOY_STORED + 1_000_000) {
            unread.addAll(rig.bundles(convoy.nextMeasurements(), convoy.time()));
        }
        unread.add(rig.mark(Times.micros(60)));
        return lines("convoy-", rig, unread);
    }

    private static List<String> lines(String prefix, TrackingRig rig, List<Message> unread) {
        List<String> lines = new ArrayList<>();
        try (var entries = rig.store.all()) {
            entries.forEachRemaining(
                    entry -> lines.add(prefix + "store " + text(entry.key.get()) + " " + text(entry.value)));
        }
        unread.forEach(message -> lines.add(prefix + "topic " + text(MessageSerde.encode(message))));
        return lines;
    }

    /** Each node drives east at 1 m/s in a lane of its own. */
    static Point truth(String node, double seconds) {
        int lane = NODES.indexOf(node);
        return Point.of(5 + lane * lane + seconds, 6 + 5 * lane);
    }

    private static List<Range> ranges(int window, List<Anchor> anchors) {
        double time = window / 10.0 + 0.05;
        List<Range> ranges = new ArrayList<>();
        for (int i = 0; i < NODES.size(); i++) {
            String node = NODES.get(i);
            String next = NODES.get((i + 1) % NODES.size());
            Point place = truth(node, time);
            anchors.forEach(anchor -> ranges.add(Range.of(time, node, anchor.id(), place.distanceTo(anchor.point()))));
            ranges.add(Range.of(time, node, next, place.distanceTo(truth(next, time))));
        }
        return ranges;
    }

    private static String text(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }
}
