package io.rangeflow.events;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Range;
import io.rangeflow.model.Times;
import io.rangeflow.simulation.Failure;
import io.rangeflow.simulation.Scenario;
import io.rangeflow.simulation.Simulation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A simulated fleet to which every kind of event happens within 40 s, but for falling silent. */
public record Yard(List<Anchor> anchors, List<Range> ranges) {
    public static final List<Zone> ZONES = List.of(
            Walk.box("west", 0, 0, 40, 100),
            Walk.box("middle", 30, 30, 70, 70),
            Walk.box("north/east", 60, 55, 100, 100));

    public static final EventRules RULES = EventRules.defaults()
            .with(Proximity.within(6))
            .with(Proximity.within(12).between("forklift", "person"))
            .withKinds(IntStream.rangeClosed(1, 20)
                    .boxed()
                    .collect(Collectors.toMap(i -> "n" + i, i -> i <= 6 ? "forklift" : "person")));

    public static Yard simulate() {
        Simulation simulation = new Simulation(Scenario.defaults());
        for (String device : List.of("n7", "A5")) {
            simulation.fail(device, Failure.SHORT, Times.micros(6));
            simulation.heal(device, Times.micros(18));
        }
        List<Range> ranges = new ArrayList<>();
        simulation.run(Duration.ofSeconds(40), ranges::add);
        ranges.removeIf(range -> (range.node().equals("n4") || range.peer().equals("n4"))
                && range.time() > Times.micros(12)
                && range.time() < Times.micros(26));
        return new Yard(simulation.anchors(), ranges);
    }

    public Yard until(double seconds) {
        return new Yard(
                anchors,
                ranges.stream()
                        .filter(range -> range.time() < Times.micros(seconds))
                        .toList());
    }

    public List<Event> events() {
        return Walk.events(anchors, ranges, RULES, ZONES);
    }
}
