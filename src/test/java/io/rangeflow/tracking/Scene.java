package io.rangeflow.tracking;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Point;
import io.rangeflow.model.Range;
import io.rangeflow.model.TimeDifference;
import io.rangeflow.model.Times;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;

/** A small site laid out by hand, in which every node ranges to every anchor and every other node, in turn. */
final class Scene {
    /** What a link reads, given its true distance. NaN means that nothing is heard. */
    interface Radio {
        double read(double seconds, String node, String peer, double distance);
    }

    /** What a node's odometry reports, given a true step. Null means nothing. */
    interface Wheels {
        Odometry read(double seconds, Odometry step);
    }

    /** Whether the links to anchors give time differences: all against the first heard, or each against the one before. */
    enum Arrivals {
        NONE,
        AT_ONCE,
        IN_TURN
    }

    private final List<Anchor> anchors = new ArrayList<>();
    private final Map<String, DoubleFunction<Point>> paths = new LinkedHashMap<>();
    private final List<String> nodes = new ArrayList<>();
    private TrackingOptions options = TrackingOptions.defaults();
    private Radio radio = (seconds, node, peer, distance) -> distance;
    private double hertz = 5;
    private double noise = 0.05;
    private long seed = 7;
    private boolean inBursts;
    private final Map<String, Wheels> wheels = new LinkedHashMap<>();
    private final List<String> carried = new ArrayList<>();
    private Arrivals arrivals = Arrivals.NONE;
    private double fixHertz = 5;
    private double fixSigma = 0.02;
    private DoublePredicate fixesArrive = t -> true;

    /** Anchors A1 to A4 on the corners of a square with one corner at the origin. */
    static Scene square(double side) {
        return new Scene().anchor(0, 0).anchor(side, 0).anchor(side, side).anchor(0, side);
    }

    static DoubleFunction<Point> circle(double x, double y, double radius, double speed) {
        return t -> Point.of(x + radius * Math.cos(t * speed / radius), y + radius * Math.sin(t * speed / radius));
    }

    static DoubleFunction<Point> raised(DoubleFunction<Point> path, double z) {
        return t -> Point.of(path.apply(t).x(), path.apply(t).y(), z);
    }

    Scene anchor(double x, double y) {
        return anchor(Anchor.of("A" + (anchors.size() + 1), x, y));
    }

    Scene anchor(double x, double y, double z) {
        return anchor(Anchor.of("A" + (anchors.size() + 1), x, y, z));
    }

    Scene anchor(Anchor anchor) {
        anchors.add(anchor);
        paths.put(anchor.id(), t -> anchor.point());
        return this;
    }

    Scene node(String id, DoubleFunction<Point> path) {
        nodes.add(id);
        paths.put(id, path);
        return this;
    }

    /** An anchor that is known only by its fixes. */
    Scene movingAnchor(DoubleFunction<Point> path) {
        carried.add("V" + (carried.size() + 1));
        paths.put("V" + carried.size(), path);
        return this;
    }

    Scene fixes(double rate, double sigma, DoublePredicate arrive) {
        fixHertz = rate;
        fixSigma = sigma;
        fixesArrive = arrive;
        return this;
    }

    /** Gives a node odometry at 10 Hz, with 1% of noise. It faces the way that it goes. */
    Scene odometry(String node, Wheels chosen) {
        wheels.put(node, chosen);
        return this;
    }

    Scene differences(Arrivals chosen) {
        arrivals = chosen;
        return this;
    }

    double heading(String node, double t) {
        Point from = paths.get(node).apply(t - 1e-3);
        Point to = paths.get(node).apply(t + 1e-3);
        return Math.atan2(to.y() - from.y(), to.x() - from.x());
    }

    Scene radio(Radio chosen) {
        radio = chosen;
        return this;
    }

    /** How often each link is measured. */
    Scene hertz(double rate) {
        hertz = rate;
        return this;
    }

    Scene noise(double metres) {
        noise = metres;
        return this;
    }

    Scene seed(long value) {
        seed = value;
        return this;
    }

    /** Makes the nodes tags: each ranges to anchors alone, and to all of them within 20 ms. */
    Scene tags() {
        inBursts = true;
        return this;
    }

    Scene options(TrackingOptions chosen) {
        options = chosen;
        return this;
    }

    Run run(double seconds) {
        return Run.of(options, anchors, measure(seconds), this::truth);
    }

    Run smooth(double seconds) {
        return Run.smoothed(options, anchors, measure(seconds), this::truth);
    }

    List<Anchor> anchors() {
        return anchors;
    }

    Point truth(String node, long time) {
        return paths.get(node).apply(Times.seconds(time));
    }

    /** In the order of time. */
    List<Measurement> measure(double seconds) {
        Random random = new Random(seed);
        List<Measurement> measured =
                new ArrayList<>(arrivals == Arrivals.NONE ? ranges(seconds, random) : differences(seconds, random));
        wheels.forEach((node, read) -> {
            for (int k = 1; k < 10 * seconds; k++) {
                double t = k / 10.0 + 0.013;
                double distance = paths.get(node)
                        .apply(t - 0.1)
                        .distanceTo(paths.get(node).apply(t));
                double turn = Math.IEEEremainder(heading(node, t) - heading(node, t - 0.1), 2 * Math.PI);
                Odometry step = read.read(
                        t,
                        Odometry.of(
                                t,
                                node,
                                distance * (1 + 0.01 * random.nextGaussian()),
                                turn + 0.01 * distance * random.nextGaussian()));
                if (step != null) {
                    measured.add(step);
                }
            }
        });
        for (String id : carried) {
            // Half of a receiver's error lasts for some ten seconds.
            double kept = Math.exp(-0.1 / fixHertz);
            double[] lasting = {random.nextGaussian(), random.nextGaussian()};
            for (int k = 0; k < seconds * fixHertz; k++) {
                Arrays.setAll(
                        lasting, axis -> kept * lasting[axis] + Math.sqrt(1 - kept * kept) * random.nextGaussian());
                double half = fixSigma / Math.sqrt(2);
                Point at = paths.get(id).apply(k / fixHertz);
                Anchor fixed = Anchor.of(
                        id,
                        at.x() + half * (lasting[0] + random.nextGaussian()),
                        at.y() + half * (lasting[1] + random.nextGaussian()));
                if (fixesArrive.test(k / fixHertz)) {
                    measured.add(AnchorFix.of(k / fixHertz, fixed, 2.45 * fixSigma));
                }
            }
        }
        measured.sort(Comparator.comparingLong(Measurement::time));
        return measured;
    }

    private double read(double t, String node, String peer, Random random) {
        return radio.read(
                        t,
                        node,
                        peer,
                        paths.get(node).apply(t).distanceTo(paths.get(peer).apply(t)))
                + noise * random.nextGaussian();
    }

    private List<TimeDifference> differences(double seconds, Random random) {
        List<TimeDifference> differences = new ArrayList<>();
        int count = anchors.size();
        for (String node : nodes) {
            for (int round = 0; round < seconds * hertz; round++) {
                double start = (round + (double) nodes.indexOf(node) / nodes.size()) / hertz;
                double first = read(start, node, anchors.get(0).id(), random);
                for (int k = arrivals == Arrivals.AT_ONCE ? 1 : 0; k < count; k++) {
                    double t = arrivals == Arrivals.AT_ONCE ? start : start + k / (hertz * count);
                    String reference = anchors.get(arrivals == Arrivals.AT_ONCE ? 0 : (k + count - 1) % count)
                            .id();
                    double difference = read(t, node, anchors.get(k).id(), random)
                            - (arrivals == Arrivals.AT_ONCE ? first : read(t, node, reference, random));
                    if (!Double.isNaN(difference)) {
                        differences.add(
                                TimeDifference.of(t, node, anchors.get(k).id(), reference, difference));
                    }
                }
            }
        }
        return differences;
    }

    private List<Range> ranges(double seconds, Random random) {
        List<List<String>> links = new ArrayList<>();
        for (int k = 0; k < nodes.size(); k++) {
            String node = nodes.get(k);
            anchors.forEach(anchor -> links.add(List.of(node, anchor.id())));
            carried.forEach(id -> links.add(List.of(node, id)));
            nodes.subList(inBursts ? nodes.size() : k + 1, nodes.size())
                    .forEach(peer -> links.add(List.of(node, peer)));
        }
        List<Range> ranges = new ArrayList<>();
        for (int k = 0; k < seconds * hertz * links.size(); k++) {
            int inBurst = inBursts ? k % anchors.size() : 0;
            double t = (k - inBurst) / (hertz * links.size())
                    + inBurst * Math.min(0.02 / Math.max(anchors.size(), 1), 1 / (hertz * links.size()));
            String node = links.get(k % links.size()).get(0);
            String peer = links.get(k % links.size()).get(1);
            double read = read(t, node, peer, random);
            if (!Double.isNaN(read)) {
                ranges.add(Range.of(t, node, peer, Math.abs(read)));
            }
        }
        return ranges;
    }
}
