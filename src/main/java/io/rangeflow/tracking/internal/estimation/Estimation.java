package io.rangeflow.tracking.internal.estimation;

import io.rangeflow.tracking.Estimator;
import io.rangeflow.tracking.internal.calibration.Calibration;
import io.rangeflow.tracking.internal.state.Device;
import io.rangeflow.tracking.internal.state.Estimate;
import io.rangeflow.tracking.internal.state.Fields;
import io.rangeflow.tracking.internal.state.Inbox;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Observations;
import io.rangeflow.tracking.internal.state.Roster;
import io.rangeflow.tracking.internal.state.Space;

/** One of the ways from a window's ranges to estimates. A window is begun, each node takes its turn, and it is ended. */
public sealed interface Estimation permits FullEstimation, RelaxationAlone {
    static Estimation of(Estimator kind, Roster roster, Inbox inbox, Calibration calibration) {
        return kind == Estimator.RELAXATION
                ? new RelaxationAlone(inbox, calibration)
                : new FullEstimation(roster, inbox, calibration);
    }

    /** Says where nodes can be, before the first window and whenever that changes. */
    void enter(Space space);

    /** Keeps a node's links and its iterate, from which its track starts again. */
    default void dropTrack(Node node) {
        DeadReckoning.restart(node);
        node.track.time = node.track.contradictedSince = Device.NEVER;
        node.track.still = node.alternatives.unique = node.alternatives.established = false;
        node.alternatives.rivalX = node.alternatives.rivalY = node.alternatives.rivalHeight = 0;
    }

    void beginWindow(long end);

    /**
     * Brings a node that has a range in the window up to date.
     *
     * @param seen receives the ranges that were compared with its track
     * @return how many ranges moved its estimate
     */
    int update(Node node, Observations seen);

    /** Takes what is left of a node's odometry in the window, after its ranges if it has any. */
    void reckon(Node node);

    /** Ends a window that came {@code seconds} after the one before. */
    void endWindow(long end, double seconds);

    /** Where a node is at {@code time}, with the covariance that the estimator itself believes. */
    void estimate(Node node, long time, Estimate into);

    /** How many times a node solved its asyncHuber subproblem in the latest window. */
    long updates();

    /** What is stored for the fleet. Every estimator stores one number, so that either can open the other's state. */
    default void transfer(Fields fields) {
        fields.of(0.0);
    }
}
