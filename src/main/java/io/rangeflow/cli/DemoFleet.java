package io.rangeflow.cli;

import io.rangeflow.model.Point;
import io.rangeflow.model.Times;
import io.rangeflow.simulation.Failure;
import io.rangeflow.simulation.Scenario;
import io.rangeflow.simulation.Simulation;
import io.rangeflow.web.Demo;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The demo's simulated fleet, in which one node breaks by itself and any can be broken from the map. */
final class DemoFleet implements Demo {
    static final String BAD_APPLE = "n7";

    /** Seconds. Late enough that the node is first seen to be well. */
    static final int BREAKS_AT = 5;

    final Simulation simulation = new Simulation(Scenario.defaults());

    private final Set<String> nodes = Set.copyOf(simulation.nodes());

    DemoFleet() {
        simulation.fail(BAD_APPLE, Failure.SHORT, Times.micros(BREAKS_AT));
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
