package io.rangeflow.survey.internal.fit;

import static io.rangeflow.survey.internal.fit.Slots.OF_AN_ANCHOR;
import static io.rangeflow.survey.internal.fit.Slots.STATION_Z;
import static io.rangeflow.survey.internal.fit.Slots.X;
import static io.rangeflow.survey.internal.fit.Slots.Y;

import io.rangeflow.solver.internal.Matrix3;
import java.util.function.IntToDoubleFunction;

/** What its own ranges and its tag's sway say of one station, with the anchors taken as known, which they nearly are. */
final class StationInformation {
    final Matrix3 covariance = new Matrix3();
    private final double[][] rows;

    /** @param precision of each range, by its number */
    StationInformation(SiteFit fit, int station, double sway, IntToDoubleFunction precision) {
        int first = fit.firstRange[station];
        boolean free = fit.isHeightFree(fit.site.stations().get(station).tag());
        double[][] gradient = new double[OF_AN_ANCHOR][OF_AN_ANCHOR];
        double open = 1 / (fit.site.typical() * fit.site.typical());
        covariance.setDiagonal(open, open, 1 / (sway * sway));
        rows = new double[fit.firstRange[station + 1] - first][];
        for (int k = 0; k < rows.length; k++) {
            fit.ranges.get(first + k).residual(gradient);
            double root = Math.sqrt(precision.applyAsDouble(first + k));
            rows[k] =
                    new double[] {root * gradient[1][X], root * gradient[1][Y], free ? root * gradient[1][STATION_Z] : 0
                    };
            covariance.addOuter(1, rows[k][0], rows[k][1], rows[k][2]);
        }
        covariance.setInverse(covariance);
    }

    /** The share of the error of the station's k-th range that shows in its residual. */
    double redundancy(int k) {
        return Math.max(1 - covariance.along(rows[k][0], rows[k][1], rows[k][2]), 0);
    }

    /** The log of the volume in which the station may lie, but for a constant. */
    double logVolume() {
        Matrix3 c = covariance;
        return StrictMath.log(c.xx * (c.yy * c.zz - c.yz * c.zy)
                        - c.xy * (c.yx * c.zz - c.yz * c.zx)
                        + c.xz * (c.yx * c.zy - c.yy * c.zx))
                / 2;
    }
}
