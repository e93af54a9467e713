package io.rangeflow.cli.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.rangeflow.model.Measurement;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.model.Status;
import io.rangeflow.simulation.NetworkKind;
import io.rangeflow.simulation.Scenario;
import io.rangeflow.simulation.Simulation;
import io.rangeflow.tracking.Tracker;
import io.rangeflow.tracking.TrackingOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class IdleFixesTest {
    @Test
    void leavesOutMostFixesOfAnIdleHourAndChangesNoPosition() {
        List<Measurement> log = new ArrayList<>();
        new Simulation(Scenario.of(NetworkKind.CONVOY).withNodes(1).withRate(1)).measure(Duration.ofHours(1), log::add);
        log.removeIf(each -> each instanceof Range && (each.time() / 10_000_000) % 180 != 100);
        List<Measurement> passed = new ArrayList<>();
        log.forEach(new IdleFixes(TrackingOptions.defaults().window(), passed::add));

        assertThat(passed.size()).isLessThan(log.size() / 10);
        assertThat(track(passed))
                .anyMatch(position -> position.status() == Status.GOOD)
                .isEqualTo(track(log));
    }

    private static List<Position> track(List<Measurement> log) {
        List<Position> positions = new ArrayList<>();
        Tracker tracker = new Tracker(TrackingOptions.defaults(), positions::add, rejection -> {});
        log.forEach(tracker::accept);
        tracker.flush();
        return positions;
    }
}
