package io.rangeflow.tracking.internal.state;

import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Point;
import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.ErrorRadius;
import io.rangeflow.solver.internal.Vector3;
import java.util.ArrayList;
import java.util.List;

/**
 * Where an anchor that moves is at any instant, from its fixes: between those of the current window by interpolation, and
 * beyond them at the velocity of a constant-velocity Kalman filter. The axes share one covariance.
 */
final class AnchorTrack {
    /** The process noise in m^2/s^3: the first guess, which is a road vehicle's, and its limits. */
    private static final double FIRST_NOISE = 1;

    private static final double LEAST_NOISE = 0.01;
    private static final double MOST_NOISE = 1e4;

    /** The step in its logarithm for a unit by which an innovation's square exceeds what was expected. */
    private static final double NOISE_GAIN = 0.1;

    /** The variance of a velocity of which nothing is known, in m^2/s^2. */
    private static final double UNKNOWN_SPEED = 100;

    /** Metres: the least error of a fix, so that an exact one does not make the filter singular. */
    private static final double LEAST_SIGMA = 0.001;

    /** A fix is overdue after so many of its usual intervals, and at least so many seconds. */
    private static final double OVERDUE_INTERVALS = 4;

    private static final double OVERDUE_SECONDS = 2.5;

    /** An anchor was moving if its speed was over this many of its standard deviations. */
    private static final double MOVING_SIGMAS = 2.5;

    /** Or if its last two fixes lay so many of theirs apart. */
    private static final double DISPLACED_SIGMAS = 6;

    private record Waypoint(long time, double x, double y, double z) {}

    /** The last fix before the current window, and those in it. Only the latest is stored. */
    private final List<Waypoint> path = new ArrayList<>();

    final Vector3 position = new Vector3();
    final Vector3 velocity = new Vector3();
    private long time = Device.NEVER;
    private double pp;
    private double pv;
    private double vv;
    private double processNoise = FIRST_NOISE;

    /** The seconds between its last two fixes, or 0. */
    private double interval;

    /** The variance of its latest fix along one axis. A receiver's error lasts, so no filter averages it away. */
    double fixVariance;

    /** Whether its fixes have stopped while it stood, so that it is taken to stand there still. */
    private boolean parked;

    /** Whether its latest fix was the first of a series, and whether it lay clearly apart from the one before. */
    private boolean first;

    private boolean displaced;

    void beginWindow() {
        path.clear();
        note();
    }

    void take(AnchorFix fix) {
        Point point = fix.anchor().point();
        double sigma = Math.max(fix.accuracy() / ErrorRadius.CIRCLE, LEAST_SIGMA);
        fixVariance = sigma * sigma;
        double seconds = Times.seconds(fix.time() - time);
        first = isOverdueAt(fix.time());
        displaced = !first && position.distanceTo(point.x(), point.y(), position.z) > DISPLACED_SIGMAS * sigma;
        if (first) {
            position.set(point.x(), point.y(), point.zOrZero());
            velocity.set(0, 0, 0);
            pp = fixVariance;
            pv = 0;
            vv = UNKNOWN_SPEED;
            if (time != Device.NEVER && fix.time() > time) {
                // It was not seen to travel, so until this fix it is where the last one left it.
                Waypoint last = path.get(path.size() - 1);
                path.add(new Waypoint(fix.time() - 1, last.x, last.y, last.z));
            }
        } else {
            filter(point, seconds);
        }
        interval = time == Device.NEVER ? 0 : seconds > 0 ? seconds : interval;
        time = fix.time();
        parked = false;
        note();
    }

    private void filter(Point point, double seconds) {
        position.add(seconds, velocity);
        pp += seconds * (2 * pv + seconds * (vv + processNoise * seconds / 3));
        pv += seconds * (vv + processNoise * seconds / 2);
        vv += processNoise * seconds;
        Vector3 innovation = new Vector3();
        innovation.set(point.x() - position.x, point.y() - position.y, point.zOrZero() - position.z);
        double variance = pp + fixVariance;
        double size = (innovation.x * innovation.x + innovation.y * innovation.y) / (2 * variance);
        processNoise =
                Numbers.clamp(Numbers.rescaleTwice(processNoise, NOISE_GAIN * (size - 1)), LEAST_NOISE, MOST_NOISE);
        position.add(pp / variance, innovation);
        velocity.add(pv / variance, innovation);
        vv = Math.max(vv - pv * pv / variance, 0);
        pv *= fixVariance / variance;
        pp *= fixVariance / variance;
    }

    private void note() {
        if (time != Device.NEVER) {
            path.add(new Waypoint(time, position.x, position.y, position.z));
        }
    }

    boolean isOverdueAt(long when) {
        return Times.seconds(when - time) > Math.max(OVERDUE_SECONDS, OVERDUE_INTERVALS * interval);
    }

    boolean isSilentAt(long when) {
        return Times.seconds(when - time) > OVERDUE_SECONDS;
    }

    /** One fix does not say where it is a moment later. */
    boolean isPredictable() {
        return parked || !first;
    }

    boolean wasMoving() {
        return displaced || velocity.x * velocity.x + velocity.y * velocity.y > MOVING_SIGMAS * MOVING_SIGMAS * 2 * vv;
    }

    /** Returns whether that is news. */
    boolean park() {
        boolean news = !parked;
        parked = true;
        velocity.set(0, 0, 0);
        return news;
    }

    double velocityVariance() {
        return parked ? 0 : vv;
    }

    long time() {
        return time;
    }

    /** As {@link Device#placeAt}. */
    double placeAt(long when, Vector3 place) {
        int after = 0;
        while (after < path.size() && path.get(after).time < when) {
            after++;
        }
        if (after == 0 || after == path.size()) {
            Waypoint from = path.get(Math.min(after, path.size() - 1));
            double seconds = Times.seconds(when - from.time);
            place.set(from.x, from.y, from.z);
            place.add(seconds, velocity);
            double span = Math.abs(seconds);
            return parked ? 0 : span * (2 * pv + span * (vv + processNoise * span / 3));
        }
        Waypoint a = path.get(after - 1);
        Waypoint b = path.get(after);
        double share = (double) (when - a.time) / (double) (b.time - a.time);
        place.set(a.x + share * (b.x - a.x), a.y + share * (b.y - a.y), a.z + share * (b.z - a.z));
        double seconds = Times.seconds(b.time - a.time);
        double bridge = share * (1 - share) * seconds;
        return a.x == b.x && a.y == b.y ? 0 : processNoise * bridge * bridge * seconds / 3;
    }

    void transfer(Fields fields) {
        time = fields.of(time);
        fields.of(position);
        fields.of(velocity);
        pp = fields.of(pp);
        pv = fields.of(pv);
        vv = fields.of(vv);
        processNoise = fields.of(processNoise);
        interval = fields.of(interval);
        fixVariance = fields.of(fixVariance);
        parked = fields.of(parked);
        first = fields.of(first);
        displaced = fields.of(displaced);
        if (fields.reading()) {
            beginWindow();
        }
    }
}
