package io.rangeflow.tracking.internal;

import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** One of the ways from a window's ranges to estimates. */
sealed interface Estimation permits FullTracker, RelaxationAlone {
    /**
     * Brings the nodes that have a range in the window up to date.
     *
     * @param done takes each node in turn, with the number of ranges that moved its estimate
     */
    void update(List<Node> awake, long end, double seconds, Space space, ObjIntConsumer<Node> done);

    /** Where a node is at {@code time}, with the covariance of the error that a user should expect. */
    void estimate(Node node, long time, Space space, Vector3 position, Vector3 velocity, Matrix3 covariance);
}
