package io.rangeflow.tracking.internal.estimation;

import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.solver.internal.lateration.HeightPrior;
import io.rangeflow.tracking.internal.calibration.ProcessNoise;
import io.rangeflow.tracking.internal.state.Device;
import io.rangeflow.tracking.internal.state.Estimate;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.NodeModel;
import io.rangeflow.tracking.internal.state.Numbers;
import io.rangeflow.tracking.internal.state.Track;

/**
 * How nodes move between ranges: white noise drives a velocity that decays (an integrated Ornstein-Uhlenbeck process).
 * The decay keeps a node that falls silent from sailing away. {@link ProcessNoise} learns both the noise and the decay.
 */
final class MotionModel {
    /** Vertical over horizontal process noise. Most things that are tracked keep to a floor or an altitude. */
    private static final double VERTICAL_SHARE = 0.05;

    /** A still node's place wanders by this share of a range's variance a second or a round, so that old ranges fade. */
    private static final double STILL_CREEP = 0.01;

    /**
     * Nodes that lean on each other hand a velocity round and drift off together. So with fewer anchors than this, one that
     * is no more than its own error also fades at this rate a second.
     */
    private static final int STEADYING_ANCHORS = 2;

    private static final double DRIFT_DECAY = 0.7;

    private final ProcessNoise processNoise;
    private final Vector3 convoy;

    /** Of the step last planned: the part of the velocity that is the convoy's, and does not decay. */
    private final Vector3 steady = new Vector3();

    private final Matrix3 scratch = new Matrix3();

    /** Of the step last planned: the share of the velocity that is kept, and the seconds of it that are travelled. */
    private double kept;

    private double reach;

    /** @param convoy the mean velocity of the anchors that move, which is kept up to date */
    MotionModel(ProcessNoise processNoise, Vector3 convoy) {
        this.convoy = convoy;
        this.processNoise = processNoise;
    }

    /** Starts a track afresh at {@code place}, at rest but with an open mind about its velocity. */
    void start(Node node, Vector3 place, Matrix3 covariance, HeightPrior height) {
        Track track = node.track;
        if (!track.isStarted()) {
            processNoise.guess(node.model);
        }
        DeadReckoning.restart(node);
        track.time = node.heardAt;
        track.position.set(place);
        track.pp.set(covariance);
        track.byOffset.clear();
        track.byScale.clear();
        track.still = false;
        track.steadySince = Device.NEVER;
        stop(track, node.model.meanSquareSpeed, height);
    }

    /** Holds a node still until {@link #setOff}. */
    void rest(Track track, HeightPrior height) {
        track.still = true;
        stop(track, 0, height);
    }

    /** Lets a still node move. It has done so by about {@code unnoticed} metres already, in no known direction. */
    void setOff(Node node, double unnoticed, HeightPrior height) {
        node.track.still = false;
        processNoise.loosen(node.model);
        stop(node.track, node.model.meanSquareSpeed, height);
        double variance = unnoticed * unnoticed;
        node.track.pp.addDiagonal(variance, variance, variance * verticalShare(height));
    }

    /** Leaves a track to its node's odometry. */
    static void handOver(Track track, HeightPrior height) {
        track.still = false;
        track.steadySince = Device.NEVER;
        stop(track, 0, height);
    }

    /** Takes a track back from the odometry, which may have dragged it so many metres, and may have its velocity wrong. */
    void takeBack(Node node, double dragged, HeightPrior height) {
        Track track = node.track;
        Vector3 velocity = new Vector3();
        velocity.set(track.velocity);
        setOff(node, dragged, height);
        if (dragged == 0) {
            track.velocity.set(velocity);
        } else {
            track.vv.addOuter(1, velocity.x, velocity.y, 0);
        }
    }

    private static void stop(Track track, double speedVariance, HeightPrior height) {
        track.velocity.set(0, 0, 0);
        track.pv.setDiagonal(0, 0, 0);
        track.vv.setDiagonal(speedVariance, speedVariance, speedVariance * verticalShare(height));
        track.byOffset.velocity.set(0, 0, 0);
        track.byScale.velocity.set(0, 0, 0);
        track.byProcessNoise.clear();
        track.byDecay.clear();
    }

    /** @param sigma the standard deviation of the node's ranges */
    void predict(Node node, long time, HeightPrior height, double sigma) {
        Track track = node.track;
        double seconds = (time - track.time) * Numbers.SECONDS_PER_MICRO;
        if (seconds <= 0) {
            return;
        }
        track.time = time;
        double vertical = verticalShare(height);
        if (vertical == 0 && track.pp.zz + track.vv.zz > 0) {
            // Its height has been given since the track was stored.
            track.pp.isolateZ(0);
            stop(track, node.model.meanSquareSpeed, height);
        }
        if (track.still) {
            double rounds = seconds / node.links.interval();
            double creep = sigma * sigma * STILL_CREEP * Numbers.least(rounds, seconds);
            track.pp.addDiagonal(creep, creep, vertical > 0 ? creep : 0);
            return;
        }
        NodeModel model = node.model;
        processNoise.age(model, track.velocity, seconds);
        if (node.links.anchors() < STEADYING_ANCHORS && !track.isMoving()) {
            track.velocity.scale(1 / (1 + DRIFT_DECAY * seconds));
        }
        plan(model, seconds);
        advance(track.byOffset.position, track.byOffset.velocity);
        advance(track.byScale.position, track.byScale.velocity);
        advance(track.byProcessNoise.position, track.byProcessNoise.velocity);
        advance(track.byDecay.position, track.byDecay.velocity);
        boolean carried = takeSteady(track.velocity);
        track.byDecay.position.add((seconds * kept - reach) / model.decay, track.velocity);
        track.byDecay.velocity.add(-seconds * kept, track.velocity);
        advance(track.position, track.velocity);
        if (carried) {
            giveSteady(track.position, track.velocity, seconds);
        }
        spread(node, seconds, vertical, track.pp);
        double pv = model.processNoise * reach * reach / 2;
        track.pv.blend(kept, kept * reach, track.vv);
        track.pv.addDiagonal(pv, pv, pv * vertical);
        double vv = model.processNoise * reach * (1 + kept) / 2;
        track.vv.scale(kept * kept);
        track.vv.addDiagonal(vv, vv, vv * vertical);
    }

    /** The prediction for {@code time}, leaving the track as it is. A still node that is overdue may have set off. */
    void foresee(Node node, long time, HeightPrior height, Estimate into) {
        Track track = node.track;
        double seconds = Math.max(time - track.time, 0) * Numbers.SECONDS_PER_MICRO;
        seconds = track.still ? Math.max(seconds - node.links.interval(), 0) : seconds;
        plan(node.model, seconds);
        into.position.set(track.position);
        into.velocity.set(track.velocity);
        boolean carried = takeSteady(into.velocity);
        advance(into.position, into.velocity);
        if (carried) {
            giveSteady(into.position, into.velocity, seconds);
        }
        spread(node, seconds, verticalShare(height), into.covariance);
    }

    /** {@code kept = exp(-decay t)} and its integral, by a series that stays between 0 and 1 for any t. */
    private void plan(NodeModel model, double seconds) {
        double x = seconds * model.decay;
        double series = 1 + x * (0.5 + x * (1.0 / 6));
        kept = 1 / (1 + x * series);
        reach = seconds * series * kept;
    }

    /** Takes off a velocity as much as it has of the convoy's, and returns whether that is anything. */
    private boolean takeSteady(Vector3 velocity) {
        double along = velocity.dot(convoy);
        if (along <= 0) {
            return false;
        }
        steady.set(convoy.x, convoy.y, 0);
        steady.scale(Numbers.least(along / convoy.dot(convoy), 1));
        velocity.add(-1, steady);
        return true;
    }

    private void giveSteady(Vector3 position, Vector3 velocity, double seconds) {
        position.add(seconds, steady);
        velocity.add(1, steady);
    }

    private void advance(Vector3 position, Vector3 velocity) {
        position.add(reach, velocity);
        velocity.scale(kept);
    }

    private void spread(Node node, double seconds, double vertical, Matrix3 into) {
        Track track = node.track;
        scratch.set(track.pp);
        scratch.blend(1, 2 * reach, track.pv);
        scratch.blend(1, reach * reach, track.vv);
        // The exact noise term cancels badly for short steps. This has its limits, q t^3 / 3 and q t / decay^2.
        double x = seconds * node.model.decay;
        double pp = node.model.processNoise * seconds * seconds * seconds / (3 + x * (2.25 + x));
        scratch.addDiagonal(pp, pp, pp * vertical);
        scratch.symmetrize();
        into.set(scratch);
    }

    private static double verticalShare(HeightPrior height) {
        return height.isFree() ? VERTICAL_SHARE : 0;
    }
}
