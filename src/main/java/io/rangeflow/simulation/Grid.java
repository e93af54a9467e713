package io.rangeflow.simulation;

import java.util.Arrays;

/** Finds the nearest of a set of places, horizontally, in time that does not grow with their number. */
final class Grid {
    /** About two places a cell keeps both the cells visited and the places compared few. */
    private static final double PLACES_PER_CELL = 2;

    private final double[][] places;
    private final int cellsAcross;
    private final double cell;
    private final int[] firstInCell;
    private final int[] nextInCell;

    /** Places outside the square from 0 to {@code side} count to its border cells. */
    Grid(double[][] places, double side) {
        this.places = places;
        cellsAcross = (int) Math.ceil(Math.sqrt(places.length / PLACES_PER_CELL));
        cell = side / cellsAcross;
        firstInCell = new int[cellsAcross * cellsAcross];
        nextInCell = new int[places.length];
        Arrays.fill(firstInCell, -1);
        for (int i = 0; i < places.length; i++) {
            int at = cellOf(places[i][1]) * cellsAcross + cellOf(places[i][0]);
            nextInCell[i] = firstInCell[at];
            firstInCell[at] = i;
        }
    }

    /** The indices of the {@code count} places nearest to {@code from}, leaving out that very array. */
    int[] nearest(double[] from, int count) {
        int[] found = new int[count];
        double[] squares = new double[count];
        Arrays.fill(squares, Double.POSITIVE_INFINITY);
        int column = cellOf(from[0]);
        int row = cellOf(from[1]);
        for (int ring = 0; count > 0 && ring < cellsAcross; ring++) {
            for (int r = Math.max(row - ring, 0); r <= Math.min(row + ring, cellsAcross - 1); r++) {
                int step = Math.abs(r - row) == ring ? 1 : 2 * ring;
                for (int c = column - ring; c <= column + ring; c += step) {
                    if (c >= 0 && c < cellsAcross) {
                        offer(r * cellsAcross + c, from, found, squares);
                    }
                }
            }
            if (squares[count - 1] <= ring * cell * ring * cell) {
                break;
            }
        }
        return found;
    }

    private void offer(int at, double[] from, int[] found, double[] squares) {
        for (int i = firstInCell[at]; i >= 0; i = nextInCell[i]) {
            double dx = places[i][0] - from[0];
            double dy = places[i][1] - from[1];
            double square = dx * dx + dy * dy;
            int slot = found.length - 1;
            if (places[i] != from && square < squares[slot]) {
                for (; slot > 0 && squares[slot - 1] > square; slot--) {
                    squares[slot] = squares[slot - 1];
                    found[slot] = found[slot - 1];
                }
                squares[slot] = square;
                found[slot] = i;
            }
        }
    }

    private int cellOf(double coordinate) {
        return Math.min(Math.max((int) (coordinate / cell), 0), cellsAcross - 1);
    }
}
