package io.rangeflow.tracking.internal;

import io.rangeflow.model.Fault;
import io.rangeflow.model.Times;

/**
 * The evidence against one node or anchor: how its recent ranges compare with the positions of peers that are sound.
 *
 * <p>A blocked path lengthens a range, and several of a sound device's paths can be blocked for seconds. Nothing but a
 * fault shortens one. So ranges that read short convict quickly, and ranges that only read long convict slowly.
 */
final class Health {
    private static final Fault.Kind[] STORED_KINDS = {
        Fault.Kind.NOISY, Fault.Kind.SHORT, Fault.Kind.LONG, Fault.Kind.MOVED
    };

    /** A residual is gross beyond this many standard deviations. */
    private static final double GROSS = 4;

    /** How much evidence is kept: this many seconds, but never fewer than {@link #LEAST_MEMORY} ranges. */
    private static final double MEMORY_SECONDS = 0.7;

    private static final double LEAST_MEMORY = 8;

    /** A device is suspect while more than this share of its ranges misfit, and some of those read short. */
    private static final double SUSPECT_SHARE = 0.45;

    private static final double SUSPECT_SHORT_SHARE = 0.12;

    /** With none short, this share must misfit. */
    private static final double SUSPECT_LONG_SHARE = 0.8;

    /** Seconds of suspicion that convict, with short ranges and without. */
    private static final double SHORT_TRIAL = 1.2;

    private static final double LONG_TRIAL = 10;

    /** A faulty device is let back when less than this share of its ranges misfit. */
    private static final double HEALED_SHARE = 0.25;

    /** A fault is noise when this share of its ranges differ grossly from the one before on the same link. */
    private static final double NOISY_SHARE = 0.3;

    /** A steady fault is short, or long, when this share of its misfits lie on that side. */
    private static final double ONE_SIDED_SHARE = 0.9;

    /** Decaying counts of ranges: all, grossly short, grossly long, and grossly unlike the link's previous one. */
    private float seen;

    private float tooShort;
    private float tooLong;
    private float jumpy;

    /** Progress toward a conviction, from 0 to 1. */
    private float suspicion;

    private long judgedAt = Device.NEVER;
    private Fault.Kind kind = Fault.Kind.NOISY;

    /** -1 for a residual that is grossly short, 1 for one that is grossly long, and 0 for any other. */
    static int side(double residual, double variance) {
        return residual * residual <= GROSS * GROSS * variance ? 0 : residual < 0 ? -1 : 1;
    }

    Fault.Kind kind() {
        return kind;
    }

    boolean isBlank() {
        return judgedAt == Device.NEVER && seen == 0;
    }

    /** The share of its recent ranges that misfit grossly. */
    double misfit() {
        return seen > 0 ? (tooShort + tooLong) / seen : 0;
    }

    boolean isSuspect() {
        return suspicion > 0;
    }

    private double shortfall() {
        return seen > 0 ? tooShort / seen : 0;
    }

    /** Takes a range's {@link #side}, and whether it differed grossly from the one before on its link. */
    void observe(int side, boolean jumped) {
        seen++;
        tooShort += side < 0 ? 1 : 0;
        tooLong += side > 0 ? 1 : 0;
        jumpy += jumped ? 1 : 0;
    }

    /** Weighs the evidence up to {@code time}, and returns whether the device is faulty now. */
    boolean judge(long time, boolean faulty) {
        double seconds = judgedAt == Device.NEVER ? 0 : Math.min(Times.seconds(time - judgedAt), 1);
        judgedAt = time;
        double misfit = misfit();
        if (seen < LEAST_MEMORY) {
            return faulty;
        }
        if (misfit > SUSPECT_SHARE && shortfall() > SUSPECT_SHORT_SHARE) {
            suspicion += (float) (seconds / SHORT_TRIAL);
        } else if (misfit > SUSPECT_LONG_SHARE) {
            suspicion += (float) (seconds / LONG_TRIAL);
        } else {
            suspicion -= (float) (seconds / SHORT_TRIAL);
        }
        suspicion = Math.min(Math.max(suspicion, 0), 1);
        boolean verdict = faulty ? misfit >= HEALED_SHARE || suspicion > 0 : suspicion == 1;
        if (verdict && !faulty) {
            kind = diagnose();
        }
        float kept = (float) Math.max(MEMORY_SECONDS / (MEMORY_SECONDS + seconds), LEAST_MEMORY / seen);
        seen *= kept;
        tooShort *= kept;
        tooLong *= kept;
        jumpy *= kept;
        return verdict;
    }

    private Fault.Kind diagnose() {
        float misfits = tooShort + tooLong;
        if (jumpy > NOISY_SHARE * seen) {
            return Fault.Kind.NOISY;
        }
        if (tooShort > ONE_SIDED_SHARE * misfits) {
            return Fault.Kind.SHORT;
        }
        return tooLong > ONE_SIDED_SHARE * misfits ? Fault.Kind.LONG : Fault.Kind.MOVED;
    }

    void reset() {
        seen = tooShort = tooLong = jumpy = suspicion = 0;
        judgedAt = Device.NEVER;
    }

    void transferKind(Fields fields) {
        kind = fields.of(kind, STORED_KINDS);
    }

    void transfer(Fields fields) {
        seen = fields.of(seen);
        tooShort = fields.of(tooShort);
        tooLong = fields.of(tooLong);
        jumpy = fields.of(jumpy);
        suspicion = fields.of(suspicion);
        judgedAt = fields.of(judgedAt);
    }
}
