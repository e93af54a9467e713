package io.rangeflow.evaluation;

import io.rangeflow.model.Point;
import io.rangeflow.model.Range;
import io.rangeflow.model.Times;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Where the nodes really were. Truth that names no fleet stands for a node of that id in any fleet. */
public final class Truth {
    /** Truth is not interpolated over a longer gap, in microseconds. */
    private static final long LONGEST_GAP = 2 * Times.MICROS_PER_SECOND;

    /** One node's true places by time. A single place means a node that stands still. */
    static final class Track {
        final String node;
        final NavigableMap<Long, Point> places = new TreeMap<>();

        Track(String node) {
            this.node = node;
        }

        @Nullable
        Point at(long time) {
            if (places.size() == 1) {
                return places.firstEntry().getValue();
            }
            Map.Entry<Long, Point> before = places.lowerEntry(time);
            Map.Entry<Long, Point> after = places.ceilingEntry(time);
            if (before == null && places.containsKey(time)) {
                before = after;
                after = places.higherEntry(time);
            }
            if (before == null || after == null || after.getKey() - before.getKey() > LONGEST_GAP) {
                return null;
            }
            double share = (double) (time - before.getKey()) / (after.getKey() - before.getKey());
            Point from = before.getValue();
            Point to = after.getValue();
            return new Point(
                    from.x() + share * (to.x() - from.x()),
                    from.y() + share * (to.y() - from.y()),
                    from.z() == null ? null : from.zOrZero() + share * (to.zOrZero() - from.zOrZero()));
        }
    }

    private final Map<String, Map<String, Track>> fleets = new HashMap<>();
    private long start = Long.MAX_VALUE;

    /** Rows may come in any order. */
    public void add(String fleet, String node, long time, Point point) {
        fleets.computeIfAbsent(fleet, name -> new LinkedHashMap<>())
                .computeIfAbsent(node, Track::new)
                .places
                .put(time, point);
        start = Math.min(start, time);
    }

    /** Interpolated between rows; null before the first, after the last and in a gap of over 2 s. */
    public @Nullable Point at(String fleet, String node, long time) {
        Track track = track(fleet, node);
        return track == null ? null : track.at(time);
    }

    @Nullable
    Track track(String fleet, String node) {
        Track own = fleets.getOrDefault(fleet, Map.of()).get(node);
        return own != null
                ? own
                : fleets.getOrDefault(Range.DEFAULT_FLEET, Map.of()).get(node);
    }

    Collection<Track> tracks() {
        return fleets.values().stream()
                .flatMap(nodes -> nodes.values().stream())
                .toList();
    }

    long start() {
        return start;
    }
}
