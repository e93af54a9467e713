package io.rangeflow.cli.service;

import io.rangeflow.model.Point;
import io.rangeflow.model.Range;
import io.rangeflow.model.Times;
import io.rangeflow.simulation.Failure;
import io.rangeflow.simulation.Scenario;
import io.rangeflow.simulation.Simulation;
import io.rangeflow.web.Demo;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The demo's simulated fleet, in which some nodes break or go quiet by themselves, and any can be broken from the map. */
final class DemoFleet implements Demo {
    static final String BAD_APPLE = "n7";

    /** Seconds. Late enough that the node is first seen to be well. */
    static final int BREAKS_AT = 5;

    /** Before the first minute is out, one node is lost and found, and another breaks and heals. The times are seconds. */
    private static final String QUIET = "n14";

    private static final String MENDED = "n19";
    private static final int MISHAPS_FROM = 31;
    private static final int MISHAPS_UNTIL = 43;

    final Simulation simulation = new Simulation(Scenario.defaults());
    final DemoSite site = new DemoSite(simulation.nodes());

    private final Set<String> nodes = Set.copyOf(simulation.nodes());

    DemoFleet() {
        simulation.fail(BAD_APPLE, Failure.SHORT, Times.micros(BREAKS_AT));
    }

    /** The mishap is not planned ahead, since breaking or healing a node from the map would then come before it. */
    List<Range> nextRound() {
        long before = simulation.time();
        List<Range> round = simulation.nextRound();
        long now = simulation.time();
        boolean troubled = isTroubled(now);
        if (troubled != isTroubled(before)) {
            setBroken(MENDED, troubled);
        }
        return round.stream()
                .filter(range -> !troubled
                        || !(range.node().equals(QUIET) || range.peer().equals(QUIET)))
                .map(site::lift)
                .toList();
    }

    private static boolean isTroubled(long time) {
        return time >= Times.micros(MISHAPS_FROM) && time < Times.micros(MISHAPS_UNTIL);
    }

    @Override
    public @Nullable Point truth(String fleet, String node, long time) {
        return fleet.equals(Scenario.defaults().fleet()) && nodes.contains(node) ? simulation.truth(node, time) : null;
    }

    @Override
    public boolean isBroken(String node) {
        return simulation.isBroken(node, simulation.time());
    }

    @Override
    public void setBroken(String node, boolean broken) {
        if (broken) {
            simulation.fail(node, Failure.SHORT, simulation.time());
        } else {
            simulation.heal(node, simulation.time());
        }
    }
}
