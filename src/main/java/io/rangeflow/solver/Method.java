package io.rangeflow.solver;

/** One of the paper's two algorithms, under way on one connected network. */
interface Method {
    /** Advances by as many broadcasts as there are nodes. */
    void round();

    /** The current iterate, as a vector of places. Not a copy. */
    double[] places();
}
