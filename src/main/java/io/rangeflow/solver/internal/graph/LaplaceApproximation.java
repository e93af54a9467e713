package io.rangeflow.solver.internal.graph;

/**
 * The Gaussian posterior of a graph that is linearised at its present values, which need not be a minimum, and the
 * evidence for its model. Two of these at the same values compare priors exactly, with no second descent. It holds until
 * the graph is next solved or approximated.
 */
public final class LaplaceApproximation {
    /** Added to the diagonal as a share of each variable's stiffness, so that rounding cannot make it indefinite. */
    private static final double RIDGE = 1e-10;

    private final NormalEquations equations;
    private final double logEvidence;

    /** @param spread the standard deviation of a value that no term constrains */
    public LaplaceApproximation(FactorGraph graph, double spread) {
        equations = graph.equations();
        double cost = equations.cost();
        equations.linearize();
        for (Variable variable : graph.unknowns) {
            double added = 1 / (spread * spread) + RIDGE * equations.stiffness(variable);
            for (int k = 0; k < variable.free; k++) {
                equations.addToDiagonal(equations.rowOf(variable) + k, added);
            }
        }
        double[] downhill = equations.step.clone();
        if (!equations.solve()) {
            throw new IllegalStateException("a term of the graph is not finite");
        }
        double sum = -cost;
        for (int row = 0; row < downhill.length; row++) {
            sum += downhill[row] * equations.step[row] / 2 - StrictMath.log(equations.matrix.get(row, row));
        }
        logEvidence = sum;
        equations.matrix.invert();
    }

    /** The log of the integral of {@code exp(-cost)} over the unknowns, but for a constant. Losses are not normalised. */
    public double logEvidence() {
        return logEvidence;
    }

    public double mean(Variable variable, int i) {
        return variable.values[i] + (i < variable.free ? equations.step[equations.rowOf(variable) + i] : 0);
    }

    /** Of two values of one variable. A given value has 0. */
    public double covariance(Variable variable, int i, int j) {
        int first = equations.rowOf(variable);
        return i < variable.free && j < variable.free ? equations.matrix.get(first + i, first + j) : 0;
    }
}
