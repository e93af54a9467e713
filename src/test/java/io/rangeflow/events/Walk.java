package io.rangeflow.events;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.tracking.Tracker;
import io.rangeflow.tracking.TrackingOptions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;

/** Tags in a hall of 20 by 12 m, ranged with noise through the real tracker, and the events that follow. */
public final class Walk {
    public static final List<Anchor> HALL =
            List.of(Anchor.of("A", 0, 0), Anchor.of("B", 20, 0), Anchor.of("C", 20, 12), Anchor.of("D", 0, 12));
    public static final Zone BAY = box("bay", 10, 2, 18, 10);

    public final List<Range> ranges = new ArrayList<>();
    private final Random noise;

    public Walk(long seed) {
        noise = new Random(seed);
    }

    public static Zone box(String name, double west, double south, double east, double north) {
        return Zone.of(
                name, Point.of(west, south), Point.of(east, south), Point.of(east, north), Point.of(west, north));
    }

    /** Along y = 6, straight between each time and x. */
    public static DoubleFunction<Point> through(double... timeAndX) {
        return time -> {
            int leg = 0;
            while (leg + 4 < timeAndX.length && time > timeAndX[leg + 2]) {
                leg += 2;
            }
            double share = Math.min((time - timeAndX[leg]) / (timeAndX[leg + 2] - timeAndX[leg]), 1);
            return Point.of(timeAndX[leg + 1] + share * (timeAndX[leg + 3] - timeAndX[leg + 1]), 6);
        };
    }

    /** Rounds of ranges with 0.1 m of noise, from one time up to another. */
    public Walk tag(String id, double from, double until, double interval, DoubleFunction<Point> route) {
        for (int round = 0; from + round * interval < until; round++) {
            for (int k = 0; k < HALL.size(); k++) {
                double time = from + round * interval + 0.01 * (k + 1);
                double distance = route.apply(time).distanceTo(HALL.get(k).point());
                ranges.add(Range.of(time, id, HALL.get(k).id(), distance + 0.1 * noise.nextGaussian()));
            }
        }
        ranges.sort(Comparator.comparingLong(Range::time));
        return this;
    }

    public List<Event> events(Zone... zones) {
        return events(HALL, ranges, EventRules.defaults(), List.of(zones));
    }

    public static List<Event> events(List<Anchor> anchors, List<Range> ranges, EventRules rules, List<Zone> zones) {
        List<Event> events = new ArrayList<>();
        EventDetector detector = new EventDetector(rules, events::add);
        zones.forEach(detector::putZone);
        positions(anchors, ranges).forEach(detector);
        return events;
    }

    public static List<Position> positions(List<Anchor> anchors, List<Range> ranges) {
        List<Position> positions = new ArrayList<>();
        Tracker tracker = new Tracker(TrackingOptions.defaults(), positions::add, rejected -> {});
        anchors.forEach(tracker::putAnchor);
        ranges.forEach(tracker::accept);
        tracker.flush();
        return positions;
    }
}
