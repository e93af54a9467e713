package io.rangeflow.survey.internal.fit;

import static io.rangeflow.survey.internal.fit.Slots.COMMON_OFFSET;
import static io.rangeflow.survey.internal.fit.Slots.OFFSET;
import static io.rangeflow.survey.internal.fit.Slots.SQUARED_RISE;
import static io.rangeflow.survey.internal.fit.Slots.STATION_Z;
import static io.rangeflow.survey.internal.fit.Slots.STRETCH;
import static io.rangeflow.survey.internal.fit.Slots.TAG_HEIGHT;
import static io.rangeflow.survey.internal.fit.Slots.TAG_OFFSET;
import static io.rangeflow.survey.internal.fit.Slots.X;
import static io.rangeflow.survey.internal.fit.Slots.Y;
import static io.rangeflow.survey.internal.fit.Slots.Z;

import io.rangeflow.solver.internal.graph.Term;
import io.rangeflow.solver.internal.graph.Variable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A range from an anchor, which reads {@code stretch (distance - typical)} too long, plus the offsets of the site and of both
 * devices. So the site's offset is the error at a typical range, which is where radios are calibrated.
 * The stretch multiplies the distance and not the reading, or else a fit could shrink its residuals by shrinking the site.
 *
 * @param far a station of {@code tag}, or another anchor if that is null
 */
record SurveyTerm(Variable anchor, Variable far, @Nullable Variable tag, Variable bias, double range, double typical)
        implements Term {
    @Override
    public List<Variable> variables() {
        return tag == null ? List.of(anchor, far, bias) : List.of(anchor, far, bias, tag);
    }

    @Override
    public double residual(double[][] gradient) {
        double distance = distance();
        double slope = distance > 0 ? (1 + bias.values[STRETCH]) / distance : 0;
        gradient[1][X] = slope * (anchor.values[X] - far.values[X]);
        gradient[1][Y] = slope * (anchor.values[Y] - far.values[Y]);
        gradient[1][farZ()] = slope * (anchor.values[Z] - far.values[farZ()]);
        gradient[0][X] = -gradient[1][X];
        gradient[0][Y] = -gradient[1][Y];
        gradient[0][Z] = -gradient[1][farZ()];
        gradient[0][OFFSET] = -1;
        gradient[2][COMMON_OFFSET] = -1;
        gradient[2][STRETCH] = typical - distance;
        gradient[2][SQUARED_RISE] = tag == null ? 0 : -slope / 2;
        if (tag == null) {
            gradient[1][OFFSET] = -1;
        } else {
            gradient[3][TAG_OFFSET] = -1;
            gradient[3][TAG_HEIGHT] = 0;
        }
        return range - offsets() - (1 + bias.values[STRETCH]) * distance;
    }

    double residual() {
        return range - offsets() - (1 + bias.values[STRETCH]) * distance();
    }

    /** The distance between the two places that the reading implies. */
    double corrected() {
        double slant = Math.max(range - offsets(), 0) / (1 + bias.values[STRETCH]);
        return Math.sqrt(Math.max(slant * slant - squaredRise(), 0));
    }

    int farZ() {
        return tag == null ? Z : STATION_Z;
    }

    private double offsets() {
        return bias.values[COMMON_OFFSET]
                - bias.values[STRETCH] * typical
                + anchor.values[OFFSET]
                + (tag == null ? far.values[OFFSET] : tag.values[TAG_OFFSET]);
    }

    private double squaredRise() {
        return tag == null ? 0 : bias.values[SQUARED_RISE];
    }

    private double distance() {
        double dx = anchor.values[X] - far.values[X];
        double dy = anchor.values[Y] - far.values[Y];
        double dz = anchor.values[Z] - far.values[farZ()];
        return Math.sqrt(dx * dx + dy * dy + dz * dz + squaredRise());
    }
}
