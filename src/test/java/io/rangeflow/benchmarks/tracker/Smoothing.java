package io.rangeflow.benchmarks.tracker;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Range;
import io.rangeflow.simulation.Scenario;
import io.rangeflow.simulation.Simulation;
import io.rangeflow.smoothing.Smoother;
import io.rangeflow.tracking.Tracker;
import io.rangeflow.tracking.TrackingOptions;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/** The processor time of a smoother and of a tracker on one simulated log, in turns, and the heap that the smoother needs. */
public final class Smoothing {
    private Smoothing() {}

    /** Takes the nodes, the millions of ranges and the turns. */
    public static void main(String[] arguments) {
        int nodes = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 100;
        long ranges = Math.round(1e6 * (arguments.length > 1 ? Double.parseDouble(arguments[1]) : 10));
        int turns = arguments.length > 2 ? Integer.parseInt(arguments[2]) : 1;
        for (int turn = 0; turn < turns; turn++) {
            double simulating = seconds(nodes, ranges, anchor -> {}, range -> {}, () -> {});
            long[] counts = new long[2];
            Tracker tracker = new Tracker(TrackingOptions.defaults(), position -> counts[0]++, rejection -> {});
            double live = seconds(nodes, ranges, tracker::putAnchor, tracker::accept, tracker::flush) - simulating;
            Smoother smoother = new Smoother(TrackingOptions.defaults(), position -> counts[1]++, rejection -> {});
            double smooth = seconds(nodes, ranges, smoother::putAnchor, smoother::accept, smoother::flush) - simulating;
            System.out.printf(
                    "%,d ranges of %d nodes in a heap of %d MB: live %.1f s and %,d positions, smoothed %.1f s and %,d; %.1f times%n",
                    ranges,
                    nodes,
                    Runtime.getRuntime().maxMemory() >> 20,
                    live,
                    counts[0],
                    smooth,
                    counts[1],
                    smooth / live);
        }
    }

    /** Of the whole process, so that collecting the garbage counts. */
    private static double seconds(
            int nodes, long ranges, Consumer<Anchor> anchors, Consumer<Range> taker, Runnable flush) {
        Duration start = ProcessHandle.current().info().totalCpuDuration().orElseThrow();
        Simulation simulation = new Simulation(Scenario.defaults().withNodes(nodes));
        simulation.anchors().forEach(anchors);
        for (long given = 0; given < ranges; ) {
            List<Range> round = simulation.nextRound();
            round.forEach(taker);
            given += round.size();
        }
        flush.run();
        return ProcessHandle.current()
                        .info()
                        .totalCpuDuration()
                        .orElseThrow()
                        .minus(start)
                        .toMillis()
                / 1e3;
    }
}
