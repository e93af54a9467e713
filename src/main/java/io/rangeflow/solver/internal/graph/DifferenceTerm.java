package io.rangeflow.solver.internal.graph;

import java.util.Arrays;
import java.util.List;

/** That the i-th value of one variable is expected to equal the j-th of another. */
public record DifferenceTerm(Variable one, int i, Variable other, int j) implements Term {
    @Override
    public List<Variable> variables() {
        return List.of(one, other);
    }

    @Override
    public double residual(double[][] gradient) {
        Arrays.fill(gradient[0], 0, one.values.length, 0);
        Arrays.fill(gradient[1], 0, other.values.length, 0);
        gradient[0][i] = -1;
        gradient[1][j] = 1;
        return other.values[j] - one.values[i];
    }
}
