package example;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.model.TimeDifference;
import io.rangeflow.tracking.Tracker;
import io.rangeflow.tracking.TrackingOptions;
import java.util.ArrayList;
import java.util.List;

/** Tracks without Kafka. */
public final class Follow {
    private Follow() {}

    static List<Position> track() {
        List<Position> positions = new ArrayList<>();
        Tracker tracker = new Tracker(TrackingOptions.defaults(), positions::add, System.err::println);
        tracker.putAnchor(Anchor.of("A", 0, 0));
        tracker.putAnchor(Anchor.of("B", 10, 0));
        tracker.putAnchor(Anchor.of("C", 0, 10));

        tracker.accept(Range.of(0.01, "tag", "A", 5.0)); // seconds, node, peer, metres
        tracker.accept(Range.of(0.02, "tag", "B", 8.06));
        tracker.accept(Range.of(0.03, "tag", "C", 6.71));
        tracker.flush();

        tracker.accept(AnchorFix.of(0.10, Anchor.of("truck", 10, 10), 0.05)); // seconds, place, 95% radius
        tracker.accept(TimeDifference.of(0.11, "tag", "truck", "A", 4.22)); // metres to truck less metres to A
        tracker.accept(Odometry.of(0.12, "tag", 0.02, 0.001)); // metres forward, radians anticlockwise
        tracker.flush();
        return positions;
    }
}
