package io.rangeflow.survey.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rangeflow.solver.internal.graph.DifferenceTerm;
import io.rangeflow.solver.internal.graph.Term;
import io.rangeflow.solver.internal.graph.Variable;
import org.junit.jupiter.api.Test;

class SurveyTermTest {
    private final Variable anchor = new Variable(4, 1, 2, 0.1, 5);
    private final Variable bias = new Variable(3, 0.2, 0.03, 1.5);

    private static void assertGradientIsThatOfFiniteDifferences(Term term) {
        double[][] gradient = new double[4][4];
        term.residual(gradient);
        for (int k = 0; k < term.variables().size(); k++) {
            double[] values = term.variables().get(k).values;
            for (int i = 0; i < values.length; i++) {
                values[i] += 1e-5;
                double above = term.residual(new double[4][4]);
                values[i] -= 2e-5;
                double below = term.residual(new double[4][4]);
                values[i] += 1e-5;
                assertThat(gradient[k][i]).isCloseTo((above - below) / 2e-5, within(1e-7));
            }
        }
    }

    @Test
    void ofARangeToAStation() {
        assertGradientIsThatOfFiniteDifferences(
                new SurveyTerm(anchor, new Variable(3, 7, -3, 1), new Variable(2, 0.05, 1), bias, 9, 12));
    }

    @Test
    void ofALink() {
        assertGradientIsThatOfFiniteDifferences(
                new SurveyTerm(anchor, new Variable(4, 7, -3, -0.2, 1), null, bias, 9, 12));
    }

    @Test
    void ofADifference() {
        assertGradientIsThatOfFiniteDifferences(new DifferenceTerm(anchor, 3, bias, 1));
    }
}
