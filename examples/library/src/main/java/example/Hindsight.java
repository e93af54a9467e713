package example;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Position;
import io.rangeflow.smoothing.Smoother;
import io.rangeflow.tracking.TrackingOptions;
import java.util.ArrayList;
import java.util.List;

/** A recorded log, smoothed. */
public final class Hindsight {
    private Hindsight() {}

    static List<Position> smooth(List<Anchor> anchors, List<? extends Measurement> log) {
        List<Position> positions = new ArrayList<>();
        Smoother smoother = new Smoother(TrackingOptions.defaults(), positions::add, System.err::println);
        anchors.forEach(smoother::putAnchor);
        log.forEach(smoother::accept);
        smoother.flush();
        return positions;
    }
}
