package io.rangeflow.solver.internal.sparse;

import java.util.Arrays;

/**
 * The normal equations of a chain of knots, in which a term names one knot or two in a row. They need no ordering and
 * make no fill, and solving them is the Rauch-Tung-Striebel smoother. One instance serves any number of chains in turn.
 */
public final class BlockTridiagonal {
    /** The right-hand side, knot by knot, which {@link #solve} can turn into the step. */
    public double[] rightSide = new double[0];

    private int size;
    private int knots;

    /** By knot k: the block D with itself and U with the next. Factoring leaves S^-1 and G = S^-1 U in their places. */
    private double[] diagonal = new double[0];

    private double[] upper = new double[0];
    private double[] block = new double[0];

    /** The gradient of the term in hand: its knot, and its entries by index from that knot's first value. */
    private int knot;

    private int entries;
    private final int[] indices = new int[16];
    private final double[] slopes = new double[16];

    /** Starts a chain of so many knots with so many values each. */
    public void clear(int knotCount, int valueCount) {
        knots = knotCount;
        size = valueCount;
        int length = knots * size * size;
        if (length > diagonal.length || knots * size > rightSide.length) {
            diagonal = new double[length];
            upper = new double[length];
            rightSide = new double[knots * size];
        }
        block = block.length < size * size ? new double[size * size] : block;
        Arrays.fill(diagonal, 0, length, 0);
        Arrays.fill(upper, 0, length, 0);
        Arrays.fill(rightSide, 0, knots * size, 0);
    }

    /** Starts a term of this knot, and perhaps of the next. */
    public BlockTridiagonal term(int first) {
        knot = first;
        entries = 0;
        return this;
    }

    /** Gives what the term predicts a derivative by one of its knot's values. */
    public BlockTridiagonal by(int value, double slope) {
        indices[entries] = value;
        slopes[entries++] = slope;
        return this;
    }

    public BlockTridiagonal byNext(int value, double slope) {
        return by(size + value, slope);
    }

    /** Adds a term that measures one value. */
    public void addPrior(int of, int value, double residual, double precision) {
        diagonal[(of * size + value) * size + value] += precision;
        rightSide[of * size + value] += precision * residual;
    }

    /** Adds the term, whose residual is what was measured less what it predicts. */
    public void add(double residual, double precision) {
        int at = knot * size * size;
        for (int a = 0; a < entries; a++) {
            int row = indices[a];
            double scaled = precision * slopes[a];
            rightSide[knot * size + row] += scaled * residual;
            for (int b = 0; b < entries; b++) {
                int column = indices[b];
                if (row < size) {
                    (column < size ? diagonal : upper)[at + row * size + (column < size ? column : column - size)] +=
                            scaled * slopes[b];
                } else if (column >= size) {
                    diagonal[at + row * size + column - size] += scaled * slopes[b];
                }
            }
        }
    }

    /** After {@link #invert}, the variance of what the term predicts. */
    public double variance() {
        int at = knot * size * size;
        double sum = 0;
        for (int a = 0; a < entries; a++) {
            for (int b = 0; b <= a; b++) {
                int low = Math.min(indices[a], indices[b]);
                int high = Math.max(indices[a], indices[b]);
                double entry = high < size
                        ? diagonal[at + low * size + high]
                        : low < size ? upper[at + low * size + high - size] : diagonal[at + low * size + high - size];
                sum += (b < a ? 2 : 1) * slopes[a] * slopes[b] * entry;
            }
        }
        return sum;
    }

    /** After {@link #invert}, the covariance of two values of one knot. */
    public double covariance(int of, int row, int column) {
        return diagonal[(of * size + row) * size + column];
    }

    /** Returns false, leaving rubbish, if the matrix is not positive definite to working precision. */
    public boolean factor() {
        int area = size * size;
        for (int at = 0; at < knots * area; at += area) {
            if (!invertBlock(at)) {
                return false;
            }
            if (at + area < knots * area) {
                System.arraycopy(upper, at, block, 0, area);
                Arrays.fill(upper, at, at + area, 0);
                addProduct(upper, at, 1, diagonal, at, size, 1, block, 0);
                addProduct(diagonal, at + area, -1, block, 0, 1, size, upper, at);
            }
        }
        return true;
    }

    /** Gauss-Jordan elimination in place. A positive definite block needs no pivoting. */
    private boolean invertBlock(int at) {
        for (int pivot = 0; pivot < size; pivot++) {
            int row = at + pivot * size;
            if (!(diagonal[row + pivot] > 0)) {
                return false;
            }
            double inverse = 1 / diagonal[row + pivot];
            diagonal[row + pivot] = 1;
            for (int j = 0; j < size; j++) {
                diagonal[row + j] *= inverse;
            }
            for (int other = at; other < at + size * size; other += size) {
                double share = diagonal[other + pivot];
                if (other != row && share != 0) {
                    diagonal[other + pivot] = 0;
                    for (int j = 0; j < size; j++) {
                        diagonal[other + j] -= share * diagonal[row + j];
                    }
                }
            }
        }
        return true;
    }

    /** {@code into += k a b}, where a's strides by row and by column may transpose it. */
    private void addProduct(
            double[] into, int to, double k, double[] a, int from, int byRow, int byColumn, double[] b, int at) {
        // A plane's knots have four values, and loops so short cost more than their arithmetic.
        for (int i = 0; size == 4 && i < 4; i++) {
            int row = from + i * byRow;
            double a0 = k * a[row];
            double a1 = k * a[row + byColumn];
            double a2 = k * a[row + 2 * byColumn];
            double a3 = k * a[row + 3 * byColumn];
            for (int j = 0; j < 4; j++) {
                into[to + 4 * i + j] += a0 * b[at + j] + a1 * b[at + 4 + j] + a2 * b[at + 8 + j] + a3 * b[at + 12 + j];
            }
        }
        for (int i = 0; size != 4 && i < size; i++) {
            for (int m = 0; m < size; m++) {
                double share = k * a[from + i * byRow + m * byColumn];
                if (share != 0) {
                    for (int j = 0; j < size; j++) {
                        into[to + i * size + j] += share * b[at + m * size + j];
                    }
                }
            }
        }
    }

    /** Replaces b by the solution, once factored. */
    public void solve(double[] b) {
        for (int k = 0; k + 1 < knots; k++) {
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < size; j++) {
                    b[(k + 1) * size + j] -= upper[(k * size + i) * size + j] * b[k * size + i];
                }
            }
        }
        for (int k = knots - 1; k >= 0; k--) {
            System.arraycopy(b, k * size, block, 0, size);
            for (int i = 0; i < size; i++) {
                double sum = 0;
                for (int j = 0; j < size; j++) {
                    sum += diagonal[(k * size + i) * size + j] * block[j];
                    sum -= k + 1 < knots ? upper[(k * size + i) * size + j] * b[(k + 1) * size + j] : 0;
                }
                b[k * size + i] = sum;
            }
        }
    }

    /** Replaces the factor by the same blocks of the inverse: {@code C = -G P'} with the next knot, and {@code P = S^-1 - G C'}. */
    public void invert() {
        int area = size * size;
        for (int at = (knots - 2) * area; at >= 0; at -= area) {
            System.arraycopy(upper, at, block, 0, area);
            Arrays.fill(upper, at, at + area, 0);
            addProduct(upper, at, -1, block, 0, size, 1, diagonal, at + area);
            for (int i = 0; i < size; i++) {
                for (int j = 0; j <= i; j++) {
                    double sum = 0;
                    for (int m = 0; m < size; m++) {
                        sum += block[i * size + m] * upper[at + j * size + m];
                    }
                    diagonal[at + i * size + j] -= sum;
                    diagonal[at + j * size + i] = diagonal[at + i * size + j];
                }
            }
        }
    }
}
