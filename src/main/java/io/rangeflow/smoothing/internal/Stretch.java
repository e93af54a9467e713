package io.rangeflow.smoothing.internal;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Position;
import io.rangeflow.tracking.TrackingOptions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Consumer;

/** Some windows of one fleet, smoothed as one problem. */
final class Stretch {
    private final String fleet;
    private final TrackingOptions options;
    private final SortedMap<String, Anchor> anchors;
    private final List<Window> windows;

    Stretch(String fleet, TrackingOptions options, SortedMap<String, Anchor> anchors, List<Window> windows) {
        this.fleet = fleet;
        this.options = options;
        this.anchors = anchors;
        this.windows = windows;
    }

    /** Gives the positions after one time and up to another. */
    void smooth(long after, long upTo, Consumer<Position> out) {
        KnotLayout layout = new KnotLayout(options, anchors, windows);
        List<Trajectory> nodes = layout.trajectories();
        BackwardPass.run(fleet, options, anchors.values(), windows, layout);
        RangeModel model = new RangeModel(options, nodes);
        FaultOnsets.backdate(nodes, model);
        nodes.forEach(node -> PassChoice.start(node, model));
        new TrajectorySolver(options, layout.space(), model, nodes).solve();

        boolean misfits = Verdicts.mostlyMisfit(nodes);
        List<Position> positions = new ArrayList<>();
        nodes.forEach(node -> new Verdicts(fleet, node, model, layout, misfits).give(after, upTo, positions::add));
        positions.sort(Comparator.comparingLong(Position::time));
        positions.forEach(out);
    }
}
