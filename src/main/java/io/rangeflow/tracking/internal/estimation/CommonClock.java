package io.rangeflow.tracking.internal.estimation;

import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.tracking.internal.state.Observation;
import java.util.List;

/**
 * Takes the unknown time of transmission out of each epoch of pseudoranges. For a given position its best value is the
 * weighted mean of the residuals, so it is eliminated by taking that mean off them, and the mean gradient off theirs.
 */
final class CommonClock {
    /** Past this, rounding is all that is left of the others' weight. */
    private static final double MOST_APART = 1e6;

    private CommonClock() {}

    /** May be repeated, with other weights or after the ranges have been aimed anew. */
    static void eliminate(List<Observation> batch) {
        for (int from = 0, to = 0; from < batch.size(); from = to) {
            int epoch = batch.get(from).epoch;
            do {
                to++;
            } while (to < batch.size() && batch.get(to).epoch == epoch);
            if (epoch != 0) {
                centre(batch.subList(from, to));
            }
        }
    }

    private static void centre(List<Observation> epoch) {
        Vector3 gradient = new Vector3();
        double residual = 0;
        double precision = Double.MIN_NORMAL;
        double variance = 0;
        for (Observation arrival : epoch) {
            arrival.precision = arrival.weight / (arrival.variance + arrival.echo);
            arrival.addTo(gradient, arrival.precision);
            residual += arrival.precision * (arrival.range - arrival.distance);
            precision += arrival.precision;
            variance += arrival.variance;
        }
        int others = epoch.size() - 1;
        for (Observation arrival : epoch) {
            arrival.range -= residual / precision;
            arrival.ux -= gradient.x / precision;
            arrival.uy -= gradient.y / precision;
            arrival.uz -= gradient.z / precision;
            arrival.apart = precision / Math.max(precision - arrival.precision, precision / MOST_APART);
            // As if the others were all sound. Else two that disagree would each be excused by the other's low weight.
            arrival.clockVariance = (variance - arrival.variance) / (others * others);
            arrival.paired = others == 1;
        }
    }
}
