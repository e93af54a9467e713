package io.rangeflow.solver.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.rangeflow.solver.internal.lateration.HeightPrior;
import io.rangeflow.solver.internal.lateration.RangeLikelihood;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every term's derivatives, and every loss's weight, against finite differences. */
class TermsTest {
    private static final double STEP = 1e-6;

    static Stream<Term> terms() {
        Random random = new Random(1);
        return IntStream.of(2, 3, 5).boxed().flatMap(size -> {
            Supplier<Variable> point =
                    () -> new Variable(size, random.doubles(size, -9, 9).toArray());
            return Stream.of(
                    new RangeTerm(point.get(), point.get(), 7),
                    new BiasedRangeTerm(
                            new RangeTerm(point.get(), point.get(), 7), new Variable(1, 0.3), new Variable(1, 0.02)),
                    new DifferenceTerm(point.get(), 0, point.get(), size - 1),
                    new PriorTerm(point.get(), size - 1, 2));
        });
    }

    static Stream<LossFunction> losses() {
        return Stream.of(
                new LossFunction.Gaussian(0.3),
                new LossFunction.Huber(0.5),
                new LossFunction.Cauchy(0.1, 0.9, 0.3),
                new RangeLikelihood(0.1, 12).loss(0.1),
                new HeightPrior(1, 2, 3, 3, true).loss());
    }

    @ParameterizedTest
    @MethodSource("terms")
    void aTermGivesTheDerivativesOfItsResidual(Term term) {
        double[][] gradient = new double[4][5];
        double[][] unused = new double[4][5];
        term.residual(gradient);

        for (int k = 0; k < term.variables().size(); k++) {
            double[] values = term.variables().get(k).values;
            for (int i = 0; i < values.length; i++) {
                values[i] += STEP;
                double above = term.residual(unused);
                values[i] -= 2 * STEP;
                double below = term.residual(unused);
                values[i] += STEP;
                assertThat(gradient[k][i]).isCloseTo((above - below) / (2 * STEP), within(1e-6));
            }
        }
    }

    @Test
    void everyKindOfTermIsChecked() {
        List<String> kinds = new ClassFileImporter()
                .importPackagesOf(Term.class).stream()
                        .filter(type -> type.isAssignableTo(Term.class) && !type.isInterface())
                        .map(JavaClass::getName)
                        .toList();

        assertThat(terms().map(term -> term.getClass().getName())).containsAll(kinds);
    }

    @ParameterizedTest
    @MethodSource("losses")
    void aLossWeighsAResidualByItsSlopeOnBothSidesOfEachKnee(LossFunction loss) {
        for (double residual : new double[] {-6, -1, -0.51, -0.49, -0.3, -0.05, 0.05, 0.3, 0.49, 0.51, 1, 6}) {
            double slope = (loss.cost(residual + STEP) - loss.cost(residual - STEP)) / (2 * STEP);

            assertThat(loss.weight(residual) * residual).isCloseTo(slope, within(1e-3 * (1 + Math.abs(slope))));
        }
    }
}
