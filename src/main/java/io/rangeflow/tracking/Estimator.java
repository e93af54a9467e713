package io.rangeflow.tracking;

/** How positions are estimated. */
public enum Estimator {
    /** The relaxation to start and rescue nodes, then motion, refinement, calibration and fault detection. */
    TRACKER,
    /** The paper alone: asyncHuber on the convex relaxation, warm-started each window. */
    RELAXATION
}
