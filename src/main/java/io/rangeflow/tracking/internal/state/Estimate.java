package io.rangeflow.tracking.internal.state;

import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;

/** Where a node is at one instant. One instance serves any number of nodes in turn. */
public final class Estimate {
    public final Vector3 position = new Vector3();
    public final Vector3 velocity = new Vector3();
    public final Matrix3 covariance = new Matrix3();

    /** In radians, or NaN. */
    public double heading;
}
