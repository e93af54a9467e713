package io.rangeflow.smoothing.internal;

import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Point;
import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.ErrorRadius;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Where an anchor that moves was at any instant, from its fixes on both sides of that. */
final class Course {
    /** Fixes are joined if they are at most so many seconds apart, or so many times as far apart as their neighbours. */
    private static final double JOINED_SECONDS = 2.5;

    private static final double JOINED_INTERVALS = 4;

    /** An anchor stood still if two fixes are within so many of their standard deviations. */
    private static final double STILL_SIGMAS = 6;

    /** The process noise that is allowed for between fixes, in m^2/s^3. */
    private static final double PROCESS_NOISE = 0.3;

    private final List<AnchorFix> fixes = new ArrayList<>();
    private int cursor;

    /** In order of time. */
    void add(AnchorFix fix) {
        if (fixes.isEmpty() || fix.time() > fixes.get(fixes.size() - 1).time()) {
            fixes.add(fix);
        }
    }

    boolean startsAfter(long time) {
        return time < fixes.get(0).time();
    }

    /** Null where its fixes have stopped while it moved, or have yet to begin. Times should mostly rise. */
    Sighting.@Nullable AnchorPlace at(long time) {
        while (cursor > 0 && fixes.get(cursor).time() > time) {
            cursor--;
        }
        while (cursor + 1 < fixes.size() && fixes.get(cursor + 1).time() <= time) {
            cursor++;
        }
        double since = Times.seconds(time - fixes.get(cursor).time());
        if (since >= 0 && isJoined(cursor) && (span(cursor) <= JOINED_SECONDS || hasMoved(cursor - 1))) {
            return between(cursor, since);
        } else if (since >= 0 && !hasMoved(cursor - 1)) {
            return place(fixes.get(cursor), axis -> coordinate(cursor, axis), 0);
        }
        double span = Math.abs(since);
        return span > JOINED_SECONDS
                ? null
                : place(
                        fixes.get(cursor),
                        axis -> coordinate(cursor, axis) + since * velocity(cursor, axis),
                        PROCESS_NOISE * span * span * span);
    }

    /** A cubic Hermite spline. */
    private Sighting.AnchorPlace between(int from, double since) {
        double span = span(from);
        double s = since / span;
        return place(
                fixes.get(from),
                axis -> coordinate(from, axis)
                        + s * s * (3 - 2 * s) * (coordinate(from + 1, axis) - coordinate(from, axis))
                        + since * (1 - s) * ((1 - s) * velocity(from, axis) - s * velocity(from + 1, axis)),
                PROCESS_NOISE * since * since * (1 - s) * (1 - s) * span / 12);
    }

    private static Sighting.AnchorPlace place(AnchorFix fix, IntToDoubleFunction coordinate, double variance) {
        return new Sighting.AnchorPlace(
                coordinate.applyAsDouble(0),
                coordinate.applyAsDouble(1),
                coordinate.applyAsDouble(2),
                variance + sigma(fix) * sigma(fix));
    }

    private double velocity(int fix, int axis) {
        int from = isJoined(fix - 1) ? fix - 1 : fix;
        int to = isJoined(fix) ? fix + 1 : fix;
        return from == to
                ? 0
                : (coordinate(to, axis) - coordinate(from, axis))
                        / Times.seconds(fixes.get(to).time() - fixes.get(from).time());
    }

    private double coordinate(int fix, int axis) {
        Point point = fixes.get(fix).anchor().point();
        return axis == 0 ? point.x() : axis == 1 ? point.y() : point.zOrZero();
    }

    /** The seconds from a fix to the next, or 0 if there is none. */
    private double span(int from) {
        return from < 0 || from + 1 >= fixes.size()
                ? 0
                : Times.seconds(fixes.get(from + 1).time() - fixes.get(from).time());
    }

    private boolean isJoined(int from) {
        return span(from) > 0
                && span(from) <= Math.max(JOINED_SECONDS, JOINED_INTERVALS * Math.max(span(from - 1), span(from + 1)));
    }

    /** Whether it moved in the seconds up to the end of the interval after a fix. */
    private boolean hasMoved(int from) {
        if (from < 0 || !isJoined(from)) {
            return false;
        }
        AnchorFix last = fixes.get(from + 1);
        int first = from;
        while (first > 0 && Times.seconds(last.time() - fixes.get(first - 1).time()) < JOINED_SECONDS) {
            first--;
        }
        return fixes.get(first)
                        .anchor()
                        .point()
                        .horizontalDistanceTo(last.anchor().point())
                > STILL_SIGMAS * sigma(last);
    }

    private static double sigma(AnchorFix fix) {
        return fix.accuracy() / ErrorRadius.CIRCLE;
    }
}
