package io.rangeflow.simulation;

/** What can go wrong with one device. For two that exchange ids, see {@link Simulation#swap}. */
public enum Failure {
    /** The paper's first bad apple: its ranges get 10 m of noise, a hundred times the default. */
    NOISY,
    /** The paper's second: its ranges read a tenth of the distance. */
    SHORT,
    /** It stands 10 m from where it was. An anchor's declared place stays the same. */
    MOVED,
    /** It is switched off, and no range to or from it arrives. */
    SILENT,
    /** An anchor's clock is 10 ns off, which is 3 m in each of its time differences. Its ranges are right. */
    CLOCK,
    /** A node's wheels spin: its odometry reads 2 m/s too much, and a turn that it does not make. */
    SPINNING,
    /** A node is carried along its way, so that its odometry reads nothing. */
    LIFTED
}
