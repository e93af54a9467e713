package io.rangeflow.tracking.internal;

import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.tracking.TrackingOptions;

/**
 * How nodes move between ranges: white noise drives a velocity that decays (an integrated Ornstein-Uhlenbeck process).
 * The decay keeps a node that falls silent from sailing away. Both the noise and the decay are learnt for each node.
 */
final class Motion {
    /** m^2/s^3, for a node of which nothing is known: about a walker's. */
    private static final double FIRST_AGITATION = T.of("q0", 0.3);

    /** m^2/s^3. Even a node that has always stood still may start to move. */
    private static final double LEAST_AGITATION = T.of("qmin", 3e-4);

    private static final double MOST_AGITATION = 1e4;

    /** m^2/s^2, for a node of which nothing is known. */
    private static final double FIRST_LIVELINESS = T.of("v0", 1);

    /** Seconds over which the typical speed is averaged. */
    private static final double LIVELINESS_MEMORY = T.of("vmem", 10);

    /** Vertical over horizontal agitation. Most things that are tracked keep to a floor or an altitude. */
    private static final double VERTICAL_SHARE = T.of("vert", 0.1);

    /** Limits, in seconds, of the time in which a velocity is forgotten. */
    private static final double SHORTEST_PERSISTENCE = T.of("tauMin", 1);

    private static final double LONGEST_PERSISTENCE = T.of("tauMax", 20);

    /** Seconds over which evidence about the agitation is kept. */
    private static final double AGITATION_MEMORY = T.of("qmem", 20);

    /** Information that the present agitation is credited with, so that the first few updates cannot throw it. */
    private static final double AGITATION_PRIOR = T.of("qprior", 0.5);

    /** The largest relative change of the agitation in one update. */
    private static final double LARGEST_STEP = T.of("qstep", 0.5);

    private static final double TAUK = T.of("tauK", 2);

    private final double fixedAgitation;
    private final Matrix3 scratch = new Matrix3();

    Motion(TrackingOptions options) {
        double agility = options.agility().orElse(0);
        fixedAgitation = agility * agility;
    }

    /** Starts a track afresh at {@code place}, at rest but with an open mind about its velocity. */
    void start(Track track, long time, Vector3 place, Matrix3 covariance, Space space) {
        if (!track.started()) {
            track.agitation = fixedAgitation > 0 ? fixedAgitation : FIRST_AGITATION;
            track.liveliness = FIRST_LIVELINESS;
        }
        track.time = time;
        track.position.set(place);
        track.velocity.set(0, 0, 0);
        track.pp.set(covariance);
        track.pv.setDiagonal(0, 0, 0);
        track.vv.setDiagonal(track.liveliness, track.liveliness, track.liveliness * verticalShare(space));
        track.byOffset.clear();
        track.byScale.clear();
        track.byAgility.clear();
    }

    /** A track that had to be rescued was probably too stiff to follow its node. */
    void loosen(Track track) {
        if (fixedAgitation == 0) {
            track.agitation = Math.min(Math.max(4 * track.agitation, FIRST_AGITATION), MOST_AGITATION);
            track.agitationInformation = 0;
        }
        track.liveliness = Math.max(track.liveliness, FIRST_LIVELINESS);
    }

    void predict(Track track, long time, Space space) {
        double seconds = Times.seconds(time - track.time);
        if (seconds <= 0) {
            return;
        }
        double persistence = persistence(track);
        double kept = decay(seconds / persistence);
        double reach = persistence * (1 - kept);
        advance(track.position, track.velocity, reach, kept);
        advance(track.byOffset.position, track.byOffset.velocity, reach, kept);
        advance(track.byScale.position, track.byScale.velocity, reach, kept);
        advance(track.byAgility.position, track.byAgility.velocity, reach, kept);
        space.clamp(track.position);

        double vertical = verticalShare(space);
        spread(track, seconds, persistence, reach, vertical, track.pp);
        double pv = track.agitation * reach * reach / 2;
        track.pv.blend(kept, kept * reach, track.vv);
        track.pv.addDiagonal(pv, pv, pv * vertical);
        double vv = track.agitation * persistence * (1 - kept * kept) / 2;
        track.vv.blend(kept * kept, 0, track.vv);
        track.vv.addDiagonal(vv, vv, vv * vertical);
        track.time = time;

        double speed = (track.velocity.x * track.velocity.x + track.velocity.y * track.velocity.y) / 2;
        double brief = Math.min(seconds, 1);
        track.liveliness += brief / LIVELINESS_MEMORY * (speed - track.liveliness);
        track.agitationInformation *= 1 - brief / AGITATION_MEMORY;
    }

    /** The prediction for {@code time}, leaving the track as it is. */
    void foresee(Track track, long time, Space space, Vector3 position, Vector3 velocity, Matrix3 covariance) {
        double seconds = Math.max(Times.seconds(time - track.time), 0);
        double persistence = persistence(track);
        double kept = decay(seconds / persistence);
        double reach = persistence * (1 - kept);
        position.set(track.position);
        velocity.set(track.velocity);
        advance(position, velocity, reach, kept);
        space.clamp(position);
        spread(track, seconds, persistence, reach, verticalShare(space), covariance);
    }

    /**
     * One step of recursive maximum likelihood on the logarithm of the agitation. A filter that is too stiff corrects
     * itself in the same direction time after time, which makes the score positive; one that is too loose dithers.
     */
    void learn(Track track, double score, double information) {
        if (fixedAgitation > 0) {
            return;
        }
        track.agitationInformation += information;
        double step = score / (track.agitationInformation + AGITATION_PRIOR);
        double size = 1 + Math.min(Math.abs(step), LARGEST_STEP);
        double agitation = step > 0 ? track.agitation * size : track.agitation / size;
        track.agitation = Math.min(Math.max(agitation, LEAST_AGITATION), MOST_AGITATION);
    }

    private void spread(Track track, double seconds, double persistence, double reach, double vertical, Matrix3 into) {
        scratch.setTranspose(track.pv);
        scratch.blend(reach, reach, track.pv);
        scratch.blend(1, reach * reach, track.vv);
        scratch.blend(1, 1, track.pp);
        // The exact noise term cancels badly for short steps. This has its limits: q t^3 / 3, and q t persistence^2.
        double x = seconds / persistence;
        double pp = track.agitation * seconds * seconds * seconds / (3 + x * (2.25 + x));
        scratch.addDiagonal(pp, pp, pp * vertical);
        scratch.symmetrize();
        into.set(scratch);
    }

    /** The time constant at which the process's steady speed is the one that the node has shown. */
    private static double persistence(Track track) {
        double seconds = TAUK * track.liveliness / track.agitation;
        return seconds < SHORTEST_PERSISTENCE ? SHORTEST_PERSISTENCE : Math.min(seconds, LONGEST_PERSISTENCE);
    }

    /** {@code exp(-x)}, nearly, by arithmetic that gives the same bits on every machine. */
    private static double decay(double x) {
        return 1 / (1 + x * (1 + x * (0.5 + x * (1.0 / 6))));
    }

    private static void advance(Vector3 position, Vector3 velocity, double reach, double kept) {
        position.add(reach, velocity);
        velocity.scale(kept);
    }

    private static double verticalShare(Space space) {
        return space.heightIsFree ? VERTICAL_SHARE : 0;
    }
}
