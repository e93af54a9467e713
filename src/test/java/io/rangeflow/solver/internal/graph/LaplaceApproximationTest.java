package io.rangeflow.solver.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LaplaceApproximationTest {
    /** A value with a prior of 0 +- 2 is read as 3 +- 1, so the reading's variance is 5. */
    @ParameterizedTest
    @ValueSource(doubles = {-7, 2.4})
    void isExactForALinearModelFromAnyStart(double start) {
        Variable value = new Variable(1, start);
        FactorGraph graph = new FactorGraph();
        graph.add(new PriorTerm(value, 0, 0), new LossFunction.Gaussian(2));
        graph.add(new PriorTerm(value, 0, 3), new LossFunction.Gaussian(1));

        LaplaceApproximation posterior = new LaplaceApproximation(graph, 1e6);

        assertThat(posterior.mean(value, 0)).isCloseTo(2.4, within(1e-6));
        assertThat(posterior.covariance(value, 0, 0)).isCloseTo(0.8, within(1e-6));
        assertThat(posterior.logEvidence()).isCloseTo(-9.0 / (2 * 5) + Math.log(0.8) / 2, within(1e-6));
        assertThat(value.values).containsExactly(start);
    }
}
