package io.rangeflow.smoothing.internal;

import io.rangeflow.model.Fault;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Status;
import io.rangeflow.solver.internal.Vector3;
import org.jspecify.annotations.Nullable;

/** One instant of a node's trajectory: what the two passes of the tracker said of it. */
final class Knot {
    final long time;

    /** Whether a position is due here whatever its ranges are worth, and the one that the tracker gave here. */
    boolean due;

    @Nullable
    Position live;

    /** The position of each pass that holds here, which may be a little older. */
    @Nullable
    Position forward;

    @Nullable
    Position backward;

    /** The node's own fault here, or null. */
    @Nullable
    Fault fault;

    /** The variance of its heading, where it has odometry. */
    float headingVariance = Float.POSITIVE_INFINITY;

    Knot(long time) {
        this.time = time;
    }

    @Nullable
    Position of(Pass pass) {
        return pass == Pass.FORWARD ? forward : backward;
    }

    boolean isGood(Pass pass) {
        Position position = of(pass);
        return position != null && position.status() == Status.GOOD;
    }

    @Nullable
    Fix fix(Pass pass) {
        Position position = of(pass);
        return position == null ? null : position.fix();
    }

    /** Sets where a pass has the node so many seconds from here, and returns whether it has it anywhere. */
    boolean place(Pass pass, double ahead, Vector3 into) {
        Position position = of(pass);
        Fix fix = fix(pass);
        if (position == null || fix == null) {
            return false;
        }
        double seconds = pass.seconds(position, time) + (pass == Pass.FORWARD ? ahead : -ahead);
        Point velocity = fix.velocity();
        into.set(
                fix.point().x() + seconds * velocity.x(),
                fix.point().y() + seconds * velocity.y(),
                fix.point().zOrZero() + seconds * velocity.zOrZero());
        return true;
    }
}
