package io.rangeflow.smoothing.internal;

import io.rangeflow.model.Position;
import io.rangeflow.model.Times;
import java.util.List;

/** A run of the tracker through a stretch. The backward one is given every time negated, and its positions keep that. */
enum Pass {
    FORWARD,
    BACKWARD;

    static final List<Pass> BOTH = List.of(values());

    /** How many seconds after one of its positions this pass comes to a time. */
    double seconds(Position position, long time) {
        return Times.seconds((this == FORWARD ? time : -time) - position.time());
    }
}
