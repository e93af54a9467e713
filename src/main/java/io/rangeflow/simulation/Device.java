package io.rangeflow.simulation;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A node or an anchor, with the history of what was done to it. Times are microseconds from the start. */
final class Device {
    /** Where a device is when nothing is wrong with it. */
    interface Motion {
        void locate(long elapsed, double[] place);
    }

    /** @param twin the device that bears this one's id, while the two are swapped */
    record Condition(@Nullable Failure failure, @Nullable Device twin) {
        static final Condition HEALTHY = new Condition(null, null);
    }

    /** How far a moved device stands from its place, in metres. */
    private static final double DISPLACEMENT = 10;

    final String id;
    final int number;
    private final double bearing;
    private final Motion first;
    private final NavigableMap<Long, Motion> laterMotions = new TreeMap<>();
    private final NavigableMap<Long, Condition> conditions = new TreeMap<>();

    /** @param bearing the direction, in radians, in which it would be moved */
    Device(String id, int number, Motion motion, double bearing) {
        this.id = id;
        this.number = number;
        this.first = motion;
        this.bearing = bearing;
    }

    Condition condition(long elapsed) {
        return inForce(conditions, elapsed, Condition.HEALTHY);
    }

    /** Also frees the device that it was swapped with. */
    void become(Condition condition, long elapsed) {
        Device twin = condition(elapsed).twin();
        if (twin != null) {
            twin.conditions.put(elapsed, Condition.HEALTHY);
        }
        conditions.put(elapsed, condition);
    }

    void follow(Motion motion, long elapsed) {
        laterMotions.put(elapsed, motion);
    }

    /** Where the device that bears this id truly is. */
    void locate(long elapsed, double[] place) {
        Condition condition = condition(elapsed);
        Device bearer = condition.twin() == null ? this : condition.twin();
        inForce(bearer.laterMotions, elapsed, bearer.first).locate(elapsed, place);
        if (condition.failure() == Failure.MOVED) {
            place[0] += DISPLACEMENT * StrictMath.cos(bearing);
            place[1] += DISPLACEMENT * StrictMath.sin(bearing);
        }
    }

    /** Its own motion at a time, whatever is done to it later. */
    Motion motion(long elapsed) {
        return inForce(laterMotions, elapsed, first);
    }

    /** The way that it faces while it stands still, in radians. */
    double bearing() {
        return Math.IEEEremainder(bearing, 2 * Math.PI);
    }

    private static <T> T inForce(NavigableMap<Long, T> history, long elapsed, T initial) {
        Map.Entry<Long, T> latest = history.isEmpty() ? null : history.floorEntry(elapsed);
        return latest == null ? initial : latest.getValue();
    }
}
