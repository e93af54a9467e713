package io.rangeflow.tracking;

import static io.rangeflow.tracking.Scene.circle;
import static org.assertj.core.api.Assertions.assertThat;

import io.rangeflow.model.Fault;
import io.rangeflow.model.Status;
import io.rangeflow.simulation.Failure;
import io.rangeflow.simulation.Scenario;
import io.rangeflow.simulation.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadApplesTest {
    private static final long SECOND = 1_000_000;

    private static Simulation fleet(long seed) {
        return new Simulation(Scenario.defaults().withSeed(seed));
    }

    @ParameterizedTest
    @CsvSource({
        "SHORT,1,0",
        "SHORT,2,10",
        "SHORT,3,10",
        "SHORT,4,0",
        "NOISY,1,10",
        "NOISY,2,0",
        "NOISY,3,0",
        "NOISY,4,10"
    })
    void namesAFaultyNodeWithinThreeSecondsAndSparesTheOthers(Failure failure, long seed, int onset) {
        Simulation simulation = fleet(seed);
        simulation.fail("n7", failure, onset * SECOND);
        Run absent =
                Run.of(fleet(seed), 25, r -> !r.node().equals("n7") && !r.peer().equals("n7"));

        Run run = Run.of(simulation, 25);

        assertThat(run.of("n7").during(onset, onset + 3).statuses()).contains(Status.FAULTY);
        assertThat(run.of("n7").after(onset + 3).statuses()).containsExactly(Status.FAULTY);
        assertThat(run.faults()).containsExactly(new Fault("n7", false, Fault.Kind.valueOf(failure.name())));
        assertThat(run.without("n7").after(5).errors().getAverage())
                .isLessThan(1.1 * absent.after(5).errors().getAverage());
    }

    @ParameterizedTest
    @CsvSource({"1,0.05,0", "2,0.05,12", "3,0.15,0", "4,0.15,12", "5,0,0", "6,0.15,0"})
    void namesNobodyInACleanRun(long seed, double blocked, double margin) {
        Scenario scenario =
                Scenario.defaults().withSeed(seed).withBlocked(blocked).withMargin(margin);

        assertThat(Run.of(new Simulation(scenario), 40).faults()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"n7,SHORT", "n7,NOISY", "A5,SHORT", "A5,NOISY", "A5,MOVED", "A1,MOVED"})
    void letsADeviceBackWhenItHeals(String device, Failure failure) {
        Simulation simulation = fleet(5);
        simulation.fail(device, failure, 8 * SECOND);
        simulation.heal(device, 24 * SECOND);

        Run run = Run.of(simulation, 35);

        assertThat(run.during(8, 24).faults()).extracting(Fault::device).containsExactly(device);
        assertThat(run.faults()).allMatch(fault -> fault.anchor() == device.startsWith("A"));
        assertThat(run.without("n7").after(5).errors().getAverage()).isLessThan(0.1);
        assertThat(run.after(29).faults()).isEmpty();
        assertThat(run.of("n7").after(29).errors().getAverage()).isLessThan(0.15);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 8})
    void namesTwoAnchorsWhoseIdsAreSwapped(int onset) {
        Simulation simulation = fleet(6);
        simulation.swap("A2", "A5", onset * SECOND);

        Run run = Run.of(simulation, 30);

        assertThat(run.faults()).extracting(Fault::device).containsExactlyInAnyOrder("A2", "A5");
        assertThat(run.after(5).errors().getAverage()).isLessThan(0.12);
    }

    @ParameterizedTest
    @CsvSource({"-2,SHORT", "3,LONG"})
    void oneTagIsEnoughToFindABadAnchor(double error, Fault.Kind kind) {
        Run run = Scene.square(20)
                .anchor(10, -3)
                .node("tag", circle(10, 10, 5, 1))
                .radio((t, node, peer, distance) -> peer.equals("A2") && t > 5 ? distance + error : distance)
                .run(30);

        assertThat(run.faults()).containsExactly(new Fault("A2", true, kind));
        assertThat(run.after(2).errors().getMax()).isLessThan(0.35);
    }

    @Test
    void leavesOutNoAnchorThatItCouldNotDoWithout() {
        Run run = Scene.square(20)
                .node("tag", circle(10, 10, 5, 1))
                .radio((t, node, peer, distance) -> {
                    boolean bad = (peer.equals("A2") && t > 5) || (peer.equals("A3") && t > 15);
                    return bad && t < 35 ? distance + 3 : distance;
                })
                .run(50);

        assertThat(run.faults())
                .filteredOn(Fault::anchor)
                .extracting(Fault::device)
                .containsExactly("A2");
        assertThat(run.after(42).faults()).isEmpty();
        assertThat(run.after(42).errors().getMax()).isLessThan(0.35);
    }

    @Test
    void aPathBlockedForSecondsIsNoFault() {
        Run run = Scene.square(20)
                .node("tag", circle(10, 10, 5, 1))
                .radio((t, node, peer, distance) -> peer.equals("A2") && t % 10 > 6 ? distance + 2 : distance)
                .run(40);

        assertThat(run.faults()).isEmpty();
        assertThat(run.after(2).errors().getMax()).isLessThan(0.35);
    }
}
