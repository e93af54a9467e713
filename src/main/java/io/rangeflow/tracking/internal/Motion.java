package io.rangeflow.tracking.internal;

import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;

/**
 * How nodes move between ranges: white noise drives a velocity that decays (an integrated Ornstein-Uhlenbeck process).
 * The decay keeps a node that falls silent from sailing away. {@link Agility} learns both the noise and the decay.
 */
final class Motion {
    /** Vertical over horizontal agitation. Most things that are tracked keep to a floor or an altitude. */
    private static final double VERTICAL_SHARE = 0.1;

    private final Agility agility;
    private final Matrix3 scratch = new Matrix3();

    /** Of the step last planned: the share of the velocity that is kept, and the seconds of it that are travelled. */
    private double kept;

    private double reach;

    Motion(Agility agility) {
        this.agility = agility;
    }

    /** Starts a track afresh at {@code place}, at rest but with an open mind about its velocity. */
    void start(Track track, long time, Vector3 place, Matrix3 covariance, Space space) {
        if (!track.started()) {
            agility.guess(track);
        }
        track.time = time;
        track.position.set(place);
        track.velocity.set(0, 0, 0);
        track.pp.set(covariance);
        track.pv.setDiagonal(0, 0, 0);
        track.vv.setDiagonal(track.liveliness, track.liveliness, track.liveliness * verticalShare(space));
        track.byOffset.clear();
        track.byScale.clear();
        track.byAgitation.clear();
        track.byDecay.clear();
    }

    void predict(Track track, long time, Space space) {
        double seconds = Times.seconds(time - track.time);
        if (seconds <= 0) {
            return;
        }
        agility.age(track, seconds);
        plan(track, seconds);
        advance(track.byOffset.position, track.byOffset.velocity);
        advance(track.byScale.position, track.byScale.velocity);
        advance(track.byAgitation.position, track.byAgitation.velocity);
        advance(track.byDecay.position, track.byDecay.velocity);
        track.byDecay.position.add((seconds * kept - reach) / track.decay, track.velocity);
        track.byDecay.velocity.add(-seconds * kept, track.velocity);
        advance(track.position, track.velocity);
        space.clamp(track.position);

        double vertical = verticalShare(space);
        spread(track, seconds, vertical, track.pp);
        double pv = track.agitation * reach * reach / 2;
        track.pv.blend(kept, kept * reach, track.vv);
        track.pv.addDiagonal(pv, pv, pv * vertical);
        double vv = track.agitation * reach * (1 + kept) / 2;
        track.vv.scale(kept * kept);
        track.vv.addDiagonal(vv, vv, vv * vertical);
        track.time = time;
    }

    /** The prediction for {@code time}, leaving the track as it is. */
    void foresee(Track track, long time, Space space, Vector3 position, Vector3 velocity, Matrix3 covariance) {
        double seconds = Times.seconds(Math.max(time - track.time, 0));
        plan(track, seconds);
        position.set(track.position);
        velocity.set(track.velocity);
        advance(position, velocity);
        space.clamp(position);
        spread(track, seconds, verticalShare(space), covariance);
    }

    /** {@code kept = exp(-decay t)} and its integral, by a series that stays between 0 and 1 for any t. */
    private void plan(Track track, double seconds) {
        double x = seconds * track.decay;
        double series = 1 + x * (0.5 + x * (1.0 / 6));
        kept = 1 / (1 + x * series);
        reach = seconds * series * kept;
    }

    private void advance(Vector3 position, Vector3 velocity) {
        position.add(reach, velocity);
        velocity.scale(kept);
    }

    private void spread(Track track, double seconds, double vertical, Matrix3 into) {
        scratch.set(track.pp);
        scratch.blend(1, 2 * reach, track.pv);
        scratch.blend(1, reach * reach, track.vv);
        // The exact noise term cancels badly for short steps. This has its limits, q t^3 / 3 and q t / decay^2.
        double x = seconds * track.decay;
        double pp = track.agitation * seconds * seconds * seconds / (3 + x * (2.25 + x));
        scratch.addDiagonal(pp, pp, pp * vertical);
        scratch.symmetrize();
        into.set(scratch);
    }

    private static double verticalShare(Space space) {
        return space.heightIsFree ? VERTICAL_SHARE : 0;
    }
}
