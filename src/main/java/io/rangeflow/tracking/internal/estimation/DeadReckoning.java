package io.rangeflow.tracking.internal.estimation;

import io.rangeflow.model.Odometry;
import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.solver.internal.lateration.HeightPrior;
import io.rangeflow.tracking.internal.calibration.Calibration;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Numbers;
import io.rangeflow.tracking.internal.state.Observation;
import io.rangeflow.tracking.internal.state.Reckoning;
import io.rangeflow.tracking.internal.state.Track;
import java.util.List;

/**
 * Moves a track by its node's odometry, in place of the {@link MotionModel}, for as long as the odometry comes and the
 * ranges bear it out. The track then stands at the end of the latest step, and a range is bridged to it by the velocity.
 */
final class DeadReckoning {
    /** A range's variance is widened by this many times the lasting variance that the residuals show. */
    static final double LASTING_ALLOWANCE = 3;

    /** Odometry has stopped after so many of its usual intervals, and at least so many seconds. */
    private static final double OVERDUE_INTERVALS = 2.5;

    private static final double OVERDUE_SECONDS = 0.5;

    /** A slow node's row may be later, by up to so many seconds, while its last speed has carried it under so many metres. */
    private static final double LONGEST_DELAY = 3;

    private static final double BRIDGED_METRES = 0.3;

    /** Seconds for which a node that reports no motion afterwards is taken to have stood, and not to have been off. */
    private static final double LONGEST_PAUSE = 5;

    /** The share of the way that the usual interval moves toward each new one. */
    private static final double INTERVAL_GAIN = 0.1;

    /** Metres a second. A step faster than this is a counter that wrapped or was reset. */
    private static final double FASTEST = 100;

    /** Seconds of travel that a step may lack before rows are taken to have been lost. */
    private static final double LOST_SECONDS = 1;

    /** A heading is given when its standard deviation is under this many radians. */
    private static final double USEFUL_HEADING = 0.35;

    private final Calibration calibration;
    private final MotionModel motion;
    private final OdometryModel model = new OdometryModel();
    private final SlipDetector slip;

    DeadReckoning(Calibration calibration, MotionModel motion) {
        this.calibration = calibration;
        this.motion = motion;
        slip = new SlipDetector(calibration);
    }

    /** Takes the node's pending steps that lie nearer to before {@code time} than to after it. */
    void advance(Node node, Reckoning belief, long time, HeightPrior height) {
        long until = time + Times.micros(Numbers.least(belief.interval, OVERDUE_SECONDS) / 2);
        while (!belief.pending.isEmpty() && belief.pending.element().time() <= until) {
            take(node, belief, belief.pending.remove(), height);
        }
        if (belief.engaged && isOverdue(belief, time)) {
            disengage(node, belief, 0, height);
        }
    }

    /** Takes the rest of the window's steps. */
    void finish(Node node, Reckoning belief, HeightPrior height) {
        while (!belief.pending.isEmpty()) {
            take(node, belief, belief.pending.remove(), height);
        }
    }

    private static boolean isOverdue(Reckoning belief, long time) {
        double seconds = Times.seconds(time - belief.time);
        return seconds > Math.max(OVERDUE_SECONDS, OVERDUE_INTERVALS * belief.interval)
                && (seconds > LONGEST_DELAY || seconds * Math.abs(belief.speed) > BRIDGED_METRES);
    }

    private void take(Node node, Reckoning belief, Odometry step, HeightPrior height) {
        if (belief.noise == 0) {
            OdometryModel.guess(belief);
            belief.time = step.time();
            return;
        }
        Track track = node.track;
        // Rows that share a stamp came in one message, and each took its usual time.
        double elapsed = Times.seconds(step.time() - belief.time);
        double seconds = elapsed > 0 ? elapsed : belief.interval;
        boolean absurd = Math.abs(step.distance()) > FASTEST * Math.max(seconds, belief.interval);
        boolean resumed = belief.interval > 0
                && isOverdue(belief, step.time())
                && (step.distance() != 0 || !belief.engaged || elapsed > LONGEST_PAUSE);
        if (belief.engaged && (absurd || resumed)) {
            disengage(node, belief, 0, height);
        }
        belief.time = step.time();
        belief.interval = belief.interval == 0
                ? seconds
                : belief.interval + INTERVAL_GAIN * (Numbers.least(elapsed, 10 * belief.interval) - belief.interval);
        if (seconds == 0) {
            return;
        } else if (absurd) {
            belief.speed = FASTEST;
            SlipDetector.suspect(belief);
            slip.clears(node, belief, seconds);
            return;
        }
        // A step that is too short for the silence before it follows rows that were lost, and a turn may be lost too.
        boolean lost = resumed && Math.abs(step.distance()) < Math.abs(belief.speed) * (seconds - LOST_SECONDS) / 2;
        belief.speed = step.distance() / Math.max(seconds, belief.interval / 2);
        belief.turnRate = step.turn() / Math.max(seconds, belief.interval / 2);
        model.predict(
                track, belief, belief.engaged ? step.distance() : 0, step.turn(), seconds, calibration.sigma(node));
        if (lost) {
            SlipDetector.doubtHeading(belief);
        }
        if (belief.engaged) {
            calibration.processNoise().age(node.model, track.velocity, seconds);
        } else if (node.isPlaced() && !resumed && step.time() >= track.time && slip.clears(node, belief, seconds)) {
            motion.predict(node, step.time(), height, calibration.sigma(node));
            MotionModel.handOver(track, height);
            belief.engaged = true;
        }
        if (belief.engaged) {
            track.time = step.time();
            setVelocity(node, belief);
        }
    }

    private static void setVelocity(Node node, Reckoning belief) {
        Track track = node.track;
        double square = belief.speed * belief.speed;
        double[][] covariance = belief.covariance;
        double change = node.model.processNoise * belief.interval / 2;
        track.velocity.set(belief.speed * belief.mean[Reckoning.COS], belief.speed * belief.mean[Reckoning.SIN], 0);
        track.vv.setSymmetric(
                square * covariance[Reckoning.COS][Reckoning.COS] + change,
                square * covariance[Reckoning.COS][Reckoning.SIN],
                0,
                square * covariance[Reckoning.SIN][Reckoning.SIN] + change,
                0,
                0);
    }

    /** Takes a correction that has yet to be applied to the track. */
    void correct(
            Node node,
            Reckoning belief,
            List<Observation> batch,
            KalmanUpdate update,
            Vector3 scoreByOffset,
            Vector3 scoreByScale) {
        slip.observe(node, belief, batch);
        model.correct(node.track, belief, update, scoreByOffset, scoreByScale);
    }

    /** Leaves the odometry out if the ranges have come to contradict it. */
    void check(Node node, Reckoning belief, HeightPrior height) {
        double dragged = slip.detect(node, belief);
        if (dragged > 0) {
            disengage(node, belief, dragged, height);
        }
    }

    private void disengage(Node node, Reckoning belief, double dragged, HeightPrior height) {
        release(belief);
        motion.takeBack(node, dragged, height);
    }

    /** Cuts the reckoning loose from the track. */
    static void release(Reckoning belief) {
        belief.engaged = false;
        for (Vector3 with : belief.withPosition) {
            with.set(0, 0, 0);
        }
        belief.pull.set(0, 0, 0);
        belief.sides.set(0, 0, 0);
        belief.bearings.setDiagonal(0, 0, 0);
    }

    /** For a track that starts afresh: its heading was found from places that are no longer believed. */
    static void restart(Node node) {
        if (node.reckoning != null) {
            release(node.reckoning);
            SlipDetector.doubtHeading(node.reckoning);
        }
    }

    /** The heading at {@code time}, or NaN. */
    static double heading(Node node, long time) {
        Reckoning belief = node.reckoning;
        if (belief == null
                || !belief.engaged
                || isOverdue(belief, time)
                || !(belief.headingVariance() < USEFUL_HEADING * USEFUL_HEADING)) {
            return Double.NaN;
        }
        double ahead = Numbers.least(Times.seconds(time - belief.time), belief.interval);
        double heading =
                StrictMath.atan2(belief.mean[Reckoning.SIN], belief.mean[Reckoning.COS]) + ahead * belief.turnRate;
        return Math.IEEEremainder(heading, 2 * Math.PI);
    }
}
