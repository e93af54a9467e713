package io.rangeflow.solver.internal.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;

class BlockTridiagonalTest {
    private static final int KNOTS = 7;
    private static final int SIZE = 3;

    /** The same random terms go to the chain and to the general factorization. */
    @Test
    void givesTheStepAndTheCovariancesOfASparseCholesky() {
        Random random = new Random(1);
        BlockTridiagonal chain = new BlockTridiagonal();
        chain.clear(KNOTS, SIZE);
        SparseCholesky whole = new SparseCholesky(new int[] {KNOTS * SIZE}, new int[][] {{}});
        double[] expected = new double[KNOTS * SIZE];
        for (int term = 0; term < 10 * KNOTS; term++) {
            int knot = term % (KNOTS - 1);
            double[] slopes = random.doubles(2 * SIZE, -1, 1).toArray();
            double residual = random.nextGaussian();
            chain.term(knot);
            for (int a = 0; a < slopes.length; a++) {
                chain.by(a, slopes[a]);
                expected[knot * SIZE + a] += 2 * slopes[a] * residual;
                for (int b = a; b < slopes.length; b++) {
                    whole.row(knot * SIZE + a)[knot * SIZE + b] += 2 * slopes[a] * slopes[b];
                }
            }
            chain.add(residual, 2);
        }

        assertThat(chain.factor() && whole.factor()).isTrue();
        chain.solve(chain.rightSide);
        whole.solve(expected);
        chain.invert();
        whole.invert();

        assertThat(chain.rightSide).containsExactly(expected, within(1e-10));
        assertThat(chain.covariance(2, 0, 1)).isCloseTo(whole.get(6, 7), within(1e-10));
        assertThat(chain.term(3).by(1, 1).byNext(2, -1).variance())
                .isCloseTo(whole.get(10, 10) + whole.get(14, 14) - 2 * whole.get(10, 14), within(1e-10));
    }

    @Test
    void saysWhenAValueIsHeldByNothing() {
        BlockTridiagonal chain = new BlockTridiagonal();
        chain.clear(1, 2);
        chain.term(0).by(0, 1).add(1, 1);

        assertThat(chain.factor()).isFalse();
    }
}
