package io.rangeflow.service.internal;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.simulation.Simulation;
import io.rangeflow.tracking.Rejection;
import io.rangeflow.tracking.Tracker;
import io.rangeflow.tracking.TrackingOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/** Input for a test, and what a tracker with no Kafka makes of it. */
record Log(List<Anchor> anchors, List<Range> ranges) {
    static final Comparator<Position> ORDER =
            Comparator.comparing(Position::fleet).thenComparing(Position::time).thenComparing(Position::node);

    static Log of(Simulation simulation, Duration duration) {
        List<Range> ranges = new ArrayList<>();
        simulation.run(duration, ranges::add);
        return new Log(simulation.anchors(), ranges);
    }

    /** In {@link #ORDER}. */
    List<Position> direct(TrackingOptions options, Consumer<Rejection> rejections) {
        List<Position> positions = new ArrayList<>();
        Tracker tracker = new Tracker(options, positions::add, rejections);
        anchors.forEach(tracker::putAnchor);
        ranges.forEach(tracker::accept);
        tracker.flush();
        positions.sort(ORDER);
        return positions;
    }

    List<Position> direct() {
        return direct(TrackingOptions.defaults(), rejection -> {});
    }
}
