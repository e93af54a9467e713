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
    SILENT
}
