package io.rangeflow.tracking.internal;

import static io.rangeflow.tracking.internal.Numbers.aging;
import static io.rangeflow.tracking.internal.Numbers.clamp;
import static io.rangeflow.tracking.internal.Numbers.least;
import static io.rangeflow.tracking.internal.Numbers.rescale;

import io.rangeflow.tracking.TrackingOptions;

/**
 * Learns the two parameters of each node's {@link Motion}, agitation and decay, by recursive maximum likelihood. A
 * filter that is too stiff corrects itself in the same direction time after time, which makes the score positive; one
 * that is too loose dithers. The nodes' scores are also pooled, so that a fleet of slow talkers learns together and a
 * new node starts like its fleet.
 */
final class Agility {
    /** The agitation of a fleet of which nothing is known, in m^2/s^3: about a walker's. */
    private static final double FIRST_AGITATION = 0.3;

    /** Even a node that has always stood still may start to move. */
    private static final double LEAST_AGITATION = 3e-4;

    private static final double MOST_AGITATION = 1e4;

    /**
     * Per second: the agitation is at least this times the squared speed. What moves can turn, however straight it has
     * gone, and neighbours that drift together look calm to each other.
     */
    private static final double TURNING = 0.2;

    /** Per second: a velocity is at first forgotten in 4 s, and always in 0.5 to 20 s. */
    private static final double FIRST_DECAY = 0.25;

    private static final double LEAST_DECAY = 0.05;
    private static final double MOST_DECAY = 2;

    /** The liveliness of a node of which nothing is known, in m^2/s^2. It counts as one second of evidence. */
    private static final double FIRST_LIVELINESS = 0.3;

    /** Seconds over which evidence is kept. */
    private static final double LIVELINESS_MEMORY = 10;

    private static final double AGITATION_MEMORY = 20;
    private static final double DECAY_MEMORY = 60;

    /** The information that each present value is credited with, so that the first few updates cannot throw it. */
    private static final double AGITATION_PRIOR = 0.5;

    private static final double POOLED_PRIOR = 2;
    private static final double DECAY_PRIOR = 15;

    /** The most that one update adds to the pooled score, so that one node's swerve is not taken for the fleet's. */
    private static final double LARGEST_POOLED_SCORE = 3;

    /** The agitation that the options give, or 0. */
    private final double given;

    private double typical = FIRST_AGITATION;
    private double pooledScore;
    private double pooledInformation;

    Agility(TrackingOptions options) {
        double agility = options.agility().orElse(0);
        given = agility * agility;
    }

    /** The square of how fast a node may be moving along one axis, in m^2/s^2. */
    static double restlessness(Track track, boolean tracked) {
        return tracked ? track.liveliness : Math.max(track.liveliness, FIRST_LIVELINESS);
    }

    void guess(Track track) {
        track.agitation = given > 0 ? given : typical;
        track.typicalAgitation = typical;
        track.decay = FIRST_DECAY;
        track.liveliness = FIRST_LIVELINESS;
    }

    /** A track that had to be rescued was probably too stiff to follow its node. */
    void loosen(Track track) {
        track.agitation = Math.max(track.agitation, Math.max(typical, FIRST_AGITATION));
        track.agitationInformation = 0;
        track.liveliness = restlessness(track, false);
    }

    /** Brings a track's parameters up to date before it is predicted {@code seconds} ahead. */
    void age(Track track, double seconds) {
        double followed = track.agitation * typical / track.typicalAgitation;
        track.agitation =
                given > 0 ? given : clamp(followed, LEAST_AGITATION + TURNING * track.liveliness, MOST_AGITATION);
        track.typicalAgitation = typical;

        double brief = aging(seconds);
        double speed = (track.velocity.x * track.velocity.x + track.velocity.y * track.velocity.y) / 2;
        track.livelinessSpan = least(track.livelinessSpan + brief, LIVELINESS_MEMORY);
        track.liveliness += brief / (1 + track.livelinessSpan) * (speed - track.liveliness);
        track.agitationInformation *= 1 - brief * (1 / AGITATION_MEMORY);
        track.decayInformation *= 1 - brief * (1 / DECAY_MEMORY);
    }

    void learnAgitation(Track track, double score, double information) {
        pooledScore += clamp(score, -LARGEST_POOLED_SCORE, LARGEST_POOLED_SCORE);
        pooledInformation += information;
        track.agitationInformation += information;
        if (given == 0) {
            double step = score / (track.agitationInformation + AGITATION_PRIOR);
            track.agitation = clamp(rescale(track.agitation, step), LEAST_AGITATION, MOST_AGITATION);
        }
    }

    void learnDecay(Track track, double score, double information) {
        track.decayInformation += information;
        track.decay = clamp(track.decay + score / (track.decayInformation + DECAY_PRIOR), LEAST_DECAY, MOST_DECAY);
    }

    /** Ends a window that came {@code seconds} after the one before. */
    void pool(double seconds) {
        double step = pooledScore / (pooledInformation + POOLED_PRIOR);
        typical = clamp(rescale(typical, step), LEAST_AGITATION, MOST_AGITATION);
        pooledScore = 0;
        pooledInformation *= 1 - aging(seconds) / AGITATION_MEMORY;
    }

    void transfer(Fields fields) {
        typical = fields.of(typical);
        pooledInformation = fields.of(pooledInformation);
    }
}
