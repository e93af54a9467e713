package io.rangeflow.simulation;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Point;
import io.rangeflow.model.Range;
import io.rangeflow.model.Times;
import io.rangeflow.simulation.Device.Condition;
import io.rangeflow.simulation.Dice.Purpose;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A moving fleet that gives its measurements one round at a time. Nodes are {@code n1}, {@code n2}..., anchors {@code A1},
 * {@code A2}... Times are microseconds on the fleet's clock, and a fault may be set for any time, ahead or at {@link
 * #time()}. Safe for use from several threads.
 */
public final class Simulation {
    /** Anchors stand on a lattice of about this pitch, each up to the jitter off it, in metres. */
    private static final double ANCHOR_PITCH = 50;

    private static final double ANCHOR_JITTER = 3;

    /** In space every other anchor is on a mast this many metres high, so that they do not share a plane. */
    private static final double MAST = 20;

    /** A carried node is set down at least this many metres away. */
    private static final double CARRY_DISTANCE = 30;

    private final Scenario scenario;
    private final Dice dice;
    private final Radio radio;
    private final Wheels wheels;
    private final @Nullable Convoy convoy;
    private final long period;
    private final List<Anchor> declared = new ArrayList<>();
    private final List<Device> nodes = new ArrayList<>();
    private final List<Device> anchors = new ArrayList<>();
    private final Map<String, Device> byId = new HashMap<>();
    private long elapsed;
    private long routes;

    public Simulation(Scenario scenario) {
        this.scenario = scenario;
        dice = new Dice(scenario.seed());
        radio = new Radio(scenario, dice);
        period = Times.micros(1 / scenario.rate());
        wheels = new Wheels(scenario, dice);
        convoy = scenario.isConvoy() ? new Convoy(scenario, dice) : null;
        if (convoy == null) {
            layOutField();
        } else {
            for (int i = 0; i < scenario.nodes(); i++) {
                nodes.add(device("n" + (i + 1), convoy.node(i)));
            }
            convoy.anchors().forEach(motion -> anchors.add(device("A" + (anchors.size() + 1), motion)));
        }
    }

    private void layOutField() {
        for (int i = 1; i <= scenario.nodes(); i++) {
            nodes.add(device("n" + i, new Route(scenario, dice, routes++)::locate));
        }
        int across = scenario.isDeep() ? 2 : (int) Math.round(scenario.side() / ANCHOR_PITCH) + 1;
        double pitch = scenario.side() / (across - 1);
        for (int column = 0; column < across; column++) {
            for (int row = 0; row < across; row++) {
                boolean solid = scenario.dimensions() == 3;
                addAnchor(column * pitch, row * pitch, solid && !scenario.isDeep() ? (column + row) % 2 * MAST : 0);
                if (solid && scenario.isDeep()) {
                    addAnchor(column * pitch, row * pitch, Scenario.BOX_HEIGHT);
                }
            }
        }
    }

    /** The anchors as declared, which a moved or swapped one belies. A convoy's are known only by their fixes. */
    public List<Anchor> anchors() {
        return List.copyOf(declared);
    }

    public List<String> nodes() {
        return nodes.stream().map(node -> node.id).toList();
    }

    /** When the next round starts. Every range given so far is earlier. */
    public synchronized long time() {
        return scenario.start() + elapsed;
    }

    /** Measures each link once, each at its own instant, and moves the clock on. The ranges are in time order. */
    public List<Range> nextRound() {
        return nextMeasurements().stream()
                .filter(Range.class::isInstance)
                .map(Range.class::cast)
                .collect(Collectors.toList());
    }

    /** As {@link #nextRound}, with every kind of measurement that the scenario has. */
    public synchronized List<Measurement> nextMeasurements() {
        double[][] places = places(nodes);
        Neighbourhood neighbourhood = new Neighbourhood(scenario, places, places(anchors));
        List<Measurement> round = new ArrayList<>();
        if (convoy != null) {
            anchors.forEach(anchor -> convoy.fix(anchor, elapsed, elapsed + period, round));
        }
        if (scenario.odometry() && elapsed > 0) {
            nodes.forEach(node -> wheels.measure(node, elapsed - period, elapsed, round));
        }
        if (scenario.ranges()) {
            range(neighbourhood, round);
        }
        for (int i = 0; scenario.differences() && i < places.length; i++) {
            List<Device> listeners = Arrays.stream(neighbourhood.listenersOf(i))
                    .mapToObj(anchors::get)
                    .toList();
            radio.blink(nodes.get(i), listeners, elapsed, elapsed + period, round);
        }
        elapsed += period;
        round.sort(Comparator.comparingLong(Measurement::time));
        return round;
    }

    private void range(Neighbourhood neighbourhood, List<Measurement> ranges) {
        int[][] nearest = new int[nodes.size()][];
        for (int i = 0; i < nodes.size(); i++) {
            nearest[i] = neighbourhood.peersOf(i);
            for (int j : nearest[i]) {
                if (j > i || !contains(nearest[j], i)) {
                    radio.measure(
                            nodes.get(Math.min(i, j)), nodes.get(Math.max(i, j)), elapsed, elapsed + period, ranges);
                }
            }
            for (int a : neighbourhood.anchorsOf(i)) {
                radio.measure(nodes.get(i), anchors.get(a), elapsed, elapsed + period, ranges);
            }
        }
    }

    /** Runs the rounds that start within the next {@code duration}. */
    public void run(Duration duration, Consumer<Range> ranges) {
        long end = time() + duration.toNanos() / 1000;
        while (time() < end) {
            nextRound().forEach(ranges);
        }
    }

    /** As {@link #run}, with every kind of measurement that the scenario has. */
    public void measure(Duration duration, Consumer<Measurement> measurements) {
        long end = time() + duration.toNanos() / 1000;
        while (time() < end) {
            nextMeasurements().forEach(measurements);
        }
    }

    /** The way that a node truly faces, in radians anticlockwise from the x axis. */
    public synchronized double heading(String id, long time) {
        Device device = find(id);
        return wheels.heading(device, device.motion(time - scenario.start()), time - scenario.start());
    }

    /** Where the node or anchor that bears this id truly is, at any time, past or future. */
    public synchronized Point truth(String id, long time) {
        double[] place = new double[3];
        find(id).locate(time - scenario.start(), place);
        return point(place);
    }

    /** Breaks a node or an anchor from {@code time} until it is healed. */
    public synchronized void fail(String id, Failure failure, long time) {
        find(id).become(new Condition(failure, null), time - scenario.start());
    }

    /** From {@code time}, each of two devices reports under the other's id, until either is healed. */
    public synchronized void swap(String id, String otherId, long time) {
        Device one = find(id);
        Device other = find(otherId);
        heal(id, time);
        heal(otherId, time);
        one.become(new Condition(null, other), time - scenario.start());
        other.become(new Condition(null, one), time - scenario.start());
    }

    public synchronized void heal(String id, long time) {
        find(id).become(Condition.HEALTHY, time - scenario.start());
    }

    public synchronized boolean isBroken(String id, long time) {
        return !find(id).condition(time - scenario.start()).equals(Condition.HEALTHY);
    }

    /** At {@code time}, sets a node down at least 30 m away, from where it drives on. */
    public synchronized void carryAway(String node, long time) {
        Device device = find(node);
        if (device.number >= nodes.size()) {
            throw new IllegalArgumentException(node + " is an anchor; an anchor can be moved, but not carried away");
        }
        long when = time - scenario.start();
        double[] from = new double[3];
        double[] to = new double[3];
        device.locate(when, from);
        if (convoy != null) {
            Device.Motion before = device.motion(when);
            device.follow(
                    (at, place) -> {
                        before.locate(at, place);
                        place[0] -= CARRY_DISTANCE;
                    },
                    when);
            return;
        }
        Route route;
        do {
            route = new Route(scenario, dice, routes++);
            route.locate(when, to);
        } while (Route.distance(from, to) < CARRY_DISTANCE);
        device.follow(route::locate, when);
    }

    private void addAnchor(double x, double y, double z) {
        SplittableRandom random = dice.of(Purpose.ANCHOR, anchors.size(), 0);
        double[] place =
                scenario.isDeep() ? new double[] {x, y, z} : new double[] {jitter(x, random), jitter(y, random), z};
        String id = "A" + (anchors.size() + 1);
        anchors.add(device(id, (time, into) -> System.arraycopy(place, 0, into, 0, 3)));
        declared.add(new Anchor(scenario.fleet(), id, point(place), 0, null));
    }

    /** To the millimetre, as a survey gives it. */
    private static double jitter(double coordinate, SplittableRandom random) {
        return Math.rint((coordinate + random.nextDouble(-ANCHOR_JITTER, ANCHOR_JITTER)) * 1000) / 1000;
    }

    private Device device(String id, Device.Motion motion) {
        double bearing = dice.of(Purpose.DISPLACEMENT, byId.size(), 0).nextDouble(2 * Math.PI);
        Device device = new Device(id, byId.size(), motion, bearing);
        byId.put(id, device);
        return device;
    }

    private Device find(String id) {
        Device device = byId.get(id);
        if (device == null) {
            throw new IllegalArgumentException("the simulation has no \"" + id + "\"; its nodes are n1 to n"
                    + nodes.size() + " and its anchors A1 to A" + anchors.size());
        }
        return device;
    }

    private double[][] places(List<Device> devices) {
        double[][] places = new double[devices.size()][3];
        for (int i = 0; i < places.length; i++) {
            devices.get(i).locate(elapsed, places[i]);
        }
        return places;
    }

    private Point point(double[] place) {
        return scenario.dimensions() == 3 ? Point.of(place[0], place[1], place[2]) : Point.of(place[0], place[1]);
    }

    private static boolean contains(int[] values, int wanted) {
        for (int value : values) {
            if (value == wanted) {
                return true;
            }
        }
        return false;
    }
}
