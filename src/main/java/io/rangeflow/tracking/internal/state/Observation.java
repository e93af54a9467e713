package io.rangeflow.tracking.internal.state;

import io.rangeflow.solver.internal.lateration.Sphere;

/** One range of a node's turn, and what the filter made of it. Estimation writes it, and reuses it for the next node. */
public final class Observation extends Sphere {
    /** Its entry in the {@link Inbox}. */
    public int entry;

    /** For a pseudorange, see {@link Inbox#epoch}; and whether the epoch has only one other, which errs just as it does. */
    public int epoch;

    public boolean paired;

    /** The factor from its residual to what that is with the clock set by the others alone, and that clock's variance. */
    public double apart;

    public double clockVariance;

    /** The standard deviation that the range itself was taken to have. */
    public double sigma;

    /** What is added to the variance in the weighting, but not when the range is judged. */
    public double echo;

    /** How far the range is trusted, from 0 to 1, and the resulting inverse variance. Both are 0 for a faulty anchor. */
    public double weight;

    public double precision;

    /** The residual that the range had no part in, and its expected variance. */
    public double innovation;

    public double innovationVariance;

    /** What is left after the correction; and the same of the link's previous range, with its weight, or NaN. */
    public double residual;

    public double previousResidual;
    public double previousWeight;

    /** By how much the residual falls for a unit of range offset and of range scale, once positions have followed. */
    public double offsetSlope;

    public double scaleSlope;
}
