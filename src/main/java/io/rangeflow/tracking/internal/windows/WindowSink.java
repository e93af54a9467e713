package io.rangeflow.tracking.internal.windows;

import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.tracking.Rejection;
import java.util.List;

/** Takes the windows that {@link FleetWindows} closes. */
public interface WindowSink {
    /** Whether the window can be taken now. If not, it stays open and is offered again. */
    default boolean ready(long end) {
        return true;
    }

    /** Whether the caller must stop for now, and go on at a later call. Once true, it stays so until then. */
    default boolean outOfTime() {
        return false;
    }

    /** A closed window. Ends rise, except after {@link #restart}. */
    void track(long end, List<Measurement> measured);

    /** The fleet's clock had followed a wrong time and goes back, so what was tracked must be forgotten. */
    void restart();

    /** A fix's time is on another clock than the fleet's, so it is to be put as an anchor that has no time. */
    void stand(AnchorFix fix);

    void reject(Rejection rejection);
}
