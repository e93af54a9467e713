package io.rangeflow.tracking.internal;

import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;

/**
 * One node's Gaussian belief in its position and velocity, how it moves, and how the belief depends on what is being
 * learnt. {@link Motion} and {@link Filter} hold the arithmetic.
 */
final class Track {
    long time = Device.NEVER;
    final Vector3 position = new Vector3();
    final Vector3 velocity = new Vector3();

    /** The covariance in blocks: position with position, position with velocity, velocity with velocity. */
    final Matrix3 pp = new Matrix3();

    final Matrix3 pv = new Matrix3();
    final Matrix3 vv = new Matrix3();

    /** The derivatives of the mean by the range offset, the range scale, the log of the agitation, and the decay. */
    final Derivative byOffset = new Derivative();

    final Derivative byScale = new Derivative();
    final Derivative byAgitation = new Derivative();
    final Derivative byDecay = new Derivative();

    /** The calibration that the mean was last brought into line with. */
    double offset;

    double scale = 1;

    /** The spectral density of the horizontal acceleration, in m^2/s^3: the square of the agility. */
    double agitation;

    /** The fleet's typical agitation when the track last followed it. */
    double typicalAgitation;

    /** The rate at which a velocity is forgotten, per second. */
    double decay;

    /** The Fisher information gathered lately about the log of the agitation, and about the decay. */
    double agitationInformation;

    double decayInformation;

    /** The running mean of the squared speed along one horizontal axis, in m^2/s^2, and the seconds that it spans. */
    double liveliness;

    double livelinessSpan;

    /** The derivative of a position and a velocity by one parameter. */
    static final class Derivative {
        final Vector3 position = new Vector3();
        final Vector3 velocity = new Vector3();

        void clear() {
            position.set(0, 0, 0);
            velocity.set(0, 0, 0);
        }

        void transfer(Fields fields) {
            fields.of(position);
            fields.of(velocity);
        }
    }

    boolean started() {
        return time != Device.NEVER;
    }

    void transfer(Fields fields) {
        time = fields.of(time);
        fields.of(position);
        fields.of(velocity);
        fields.ofSymmetric(pp);
        fields.of(pv);
        fields.ofSymmetric(vv);
        byOffset.transfer(fields);
        byScale.transfer(fields);
        byAgitation.transfer(fields);
        byDecay.transfer(fields);
        offset = fields.of(offset);
        scale = fields.of(scale);
        agitation = fields.of(agitation);
        typicalAgitation = fields.of(typicalAgitation);
        decay = fields.of(decay);
        agitationInformation = fields.of(agitationInformation);
        decayInformation = fields.of(decayInformation);
        liveliness = fields.of(liveliness);
        livelinessSpan = fields.of(livelinessSpan);
    }
}
