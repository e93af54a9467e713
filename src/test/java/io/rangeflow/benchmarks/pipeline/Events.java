package io.rangeflow.benchmarks.pipeline;

import io.rangeflow.events.Event;
import io.rangeflow.events.EventDetector;
import io.rangeflow.events.EventRules;
import io.rangeflow.events.Proximity;
import io.rangeflow.events.Zone;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.service.internal.Backlog;
import io.rangeflow.service.internal.Plan;
import io.rangeflow.service.internal.ServiceConfig;
import io.rangeflow.service.internal.ZoneTopic;
import io.rangeflow.simulation.Scenario;
import io.rangeflow.simulation.Simulation;
import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.tracking.internal.FleetTracker;
import io.rangeflow.tracking.internal.state.Shard;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * What 1,000 zones and proximity between all nodes add to a window: first in memory, where each window is tracked and then
 * searched for events, and then through a real broker, in turns with events off and on. All times are processor time.
 *
 * <p>Arguments: nodes (10000), windows measured in memory (150), windows through the broker (30; 0 leaves that out).
 */
public final class Events {
    private static final Duration ROUND = Duration.ofMillis(200);
    private static final TrackingOptions OPTIONS = TrackingOptions.defaults().withWindow(ROUND);
    private static final EventRules RULES = EventRules.defaults().with(Proximity.within(5));
    private static final int ZONES = 1000;
    private static final int CORNERS = 12;
    private static final int WARM_UP = 100;
    private static final int TURNS = 4;
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    private Events() {}

    public static void main(String[] args) throws IOException {
        Scenario scenario = Scenario.defaults().withNodes(Bench.argument(args, 0, 10_000));
        List<Zone> zones = zones(new Simulation(scenario).anchors());
        inMemory(new Simulation(scenario), zones, Bench.argument(args, 1, 150));
        if (Bench.argument(args, 2, 30) > 0) {
            throughKafka(new Simulation(scenario), zones, Bench.argument(args, 2, 30));
        }
    }

    /** Irregular polygons at random places, which overlap here and there and have half the site's area between them. */
    private static List<Zone> zones(List<Anchor> anchors) {
        double side =
                anchors.stream().mapToDouble(anchor -> anchor.point().x()).max().orElseThrow();
        double radius = side / Math.sqrt(6 * ZONES);
        Random random = new Random(1);
        List<Zone> zones = new ArrayList<>();
        while (zones.size() < ZONES) {
            double x = side * random.nextDouble();
            double y = side * random.nextDouble();
            Point[] corners = new Point[CORNERS];
            for (int k = 0; k < CORNERS; k++) {
                double reach = radius * (0.7 + 0.6 * random.nextDouble());
                corners[k] = Point.of(
                        x + reach * Math.cos(2 * Math.PI * k / CORNERS),
                        y + reach * Math.sin(2 * Math.PI * k / CORNERS));
            }
            zones.add(Zone.of("zone " + zones.size(), corners));
        }
        return zones;
    }

    private static void inMemory(Simulation fleet, List<Zone> zones, int windows) {
        FleetTracker tracker = new FleetTracker(Range.DEFAULT_FLEET, OPTIONS, Shard.WHOLE);
        fleet.anchors().forEach(tracker::putAnchor);
        List<Event> events = new ArrayList<>();
        EventDetector detector = new EventDetector(RULES, events::add);
        zones.forEach(detector::putZone);
        long tracking = 0;
        long detecting = 0;
        for (int window = -WARM_UP; window < windows; window++) {
            if (window == 0) {
                tracking = 0;
                detecting = 0;
                events.clear();
            }
            List<Position> positions = new ArrayList<>();
            var ranges = new ArrayList<>(fleet.nextRound());
            long started = THREADS.getCurrentThreadCpuTime();
            tracker.track(fleet.time(), ranges, positions::add);
            long tracked = THREADS.getCurrentThreadCpuTime();
            positions.forEach(detector);
            detecting += THREADS.getCurrentThreadCpuTime() - tracked;
            tracking += tracked - started;
        }
        System.out.printf(
                "In memory: tracking %.1f ms a window, and events %.1f ms, which adds %.0f%%; %s%n",
                tracking / 1e6 / windows,
                detecting / 1e6 / windows,
                100.0 * detecting / tracking,
                events.stream().collect(Collectors.groupingBy(Event::type, TreeMap::new, Collectors.counting())));
    }

    /** The first turn of each warms the JVM, and is not counted. */
    private static void throughKafka(Simulation fleet, List<Zone> zones, int windows) throws IOException {
        try (Bench bench = new Bench()) {
            ServiceConfig input = bench.newTopics(1);
            Bench.publish(input, fleet, ROUND.multipliedBy(windows));
            ZoneTopic.publish(input, zones);
            double[] sums = new double[2];
            for (int turn = 0; turn <= TURNS; turn++) {
                double off = seconds(bench.newApplication(input, 1), null);
                double on = seconds(bench.newApplication(input, 1).with("events.topic", "events" + turn), RULES);
                if (turn > 0) {
                    System.out.printf("Through Kafka: %.1f s without events, and %.1f s with%n", off, on);
                    sums[0] += off;
                    sums[1] += on;
                }
            }
            System.out.printf("Over all turns, events add %.0f%%%n", 100 * (sums[1] / sums[0] - 1));
        }
    }

    /** Of the whole process: the broker, the service, and the reading of what it wrote. */
    private static double seconds(ServiceConfig config, EventRules rules) {
        Duration before = ProcessHandle.current().info().totalCpuDuration().orElseThrow();
        Backlog.track(
                config,
                Plan.complete(OPTIONS, 1, 1).withEvents(rules),
                position -> {},
                event -> {},
                rejection -> {},
                () -> false);
        return ProcessHandle.current()
                        .info()
                        .totalCpuDuration()
                        .orElseThrow()
                        .minus(before)
                        .toMillis()
                / 1e3;
    }
}
