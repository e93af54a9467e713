package io.rangeflow.tracking.internal.windows;

import static org.assertj.core.api.Assertions.assertThat;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.tracking.Rejection;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What comes beside the ranges: odometry and differences with a clock of their own, and fixes with none. */
class OtherKindsTest {
    private static final int BESIDE = InputProgress.beside(0);

    private final WindowsRig rig = new WindowsRig(1);

    private static AnchorFix fix(double seconds, String id) {
        return AnchorFix.of(seconds, Anchor.of(id, seconds % 1000, 0), 0.05);
    }

    private List<Measurement> usedFixes() {
        return rig.used.stream().filter(AnchorFix.class::isInstance).toList();
    }

    @Test
    void waitsForABacklogOfOdometryThatIsReadAfterTheRanges() {
        rig.waitForAll(1);
        rig.send(BESIDE, Odometry.of(0, "n", 0, 0));
        rig.waitForAll(0.1);
        for (int step = 0; step < 300; step++) {
            rig.send(0, step / 10.0, "n");
        }
        rig.waitFor(10);
        assertThat(rig.ends).isEmpty();

        for (int step = 1; step < 300; step++) {
            rig.send(BESIDE, Odometry.of(step / 10.0, "n", 0.1, 0));
        }
        rig.waitForAll(3);
        assertThat(rig.rejected).isEmpty();
        assertThat(rig.used).hasSize(600).isSortedAccordingTo(Comparator.comparingLong(Measurement::time));
    }

    @Test
    void keepsTrackingWhenTheOdometryStops() {
        rig.send(BESIDE, Odometry.of(0, "n", 0, 0));
        for (int step = 0; step < 100; step++) {
            rig.send(0, step / 10.0, "n");
            rig.waitForAll(0.1);
        }
        assertThat(rig.closedThrough()).isGreaterThan(9.3);
    }

    @Test
    void fixesThatAreFarAheadMakeNoRangeLateAndWaitForTheirWindows() {
        for (int second = 0; second < 600; second++) {
            rig.send(BESIDE, fix(second + 0.05, "V"));
        }
        rig.waitForAll(30);
        assertThat(rig.ends).isEmpty();

        for (int step = 0; step < 50; step++) {
            rig.send(0, step / 10.0, "n");
            rig.waitForAll(0.1);
        }
        assertThat(rig.closedThrough()).isGreaterThan(4.3);
        rig.waitForAll(3);
        assertThat(rig.rejected).isEmpty();
        assertThat(usedFixes())
                .extracting(Measurement::time)
                .containsExactly(50_000L, 1_050_000L, 2_050_000L, 3_050_000L, 4_050_000L);
    }

    @Test
    void holdsAWindowUntilTheFixesThatWereWrittenByThenHaveBeenRead() {
        rig.send(BESIDE, fix(0, "V"));
        rig.send(0, 0, "n");
        rig.waitForAll(0.1);
        for (int step = 1; step < 50; step++) {
            rig.send(0, step / 10.0, "n");
            rig.waitFor(0.1);
        }
        rig.waitFor(5);
        assertThat(rig.ends).isEmpty();

        rig.send(BESIDE, fix(2, "V"));
        rig.waitForAll(1);
        assertThat(rig.used).hasSize(52).isSortedAccordingTo(Comparator.comparingLong(Measurement::time));
    }

    @Test
    void usesALateFixInTheNextWindowUnlessALaterOneHasBeenUsed() {
        rig.live(0, 2, 0);
        rig.send(BESIDE, fix(1, "V"));
        rig.live(2, 3, 0);
        rig.waitFor(1);
        rig.send(BESIDE, fix(0.5, "V"));
        rig.send(BESIDE, fix(0.5, "W"));
        rig.live(4, 5, 0);
        assertThat(rig.rejected).extracting(Rejection::measurement).containsExactly(fix(0.5, "V"));
        assertThat(usedFixes()).containsExactly(fix(1, "V"), fix(0.5, "W"));
    }

    @Test
    void keepsOnlyTheLastOfTheFixesFromLongBeforeAWindow() {
        for (int second = 0; second < 3600; second++) {
            rig.send(BESIDE, fix(second, "V"));
            rig.waitForAll(1);
        }
        rig.send(0, 3600, "n");
        rig.waitForAll(3);
        assertThat(usedFixes()).hasSize(61).startsWith(fix(3539, "V")).endsWith(fix(3599, "V"));
    }

    @Test
    void worksThroughDaysOfWaitingFixesInShortTurns() {
        for (int second = 0; second < 200_000; second += 20) {
            rig.send(BESIDE, fix(second, "V"));
        }
        rig.send(0, 200_000, "n");
        int turns = 0;
        for (; rig.ends.isEmpty() && turns < 100; turns++) {
            rig.looksLeft = 2;
            rig.waitForAll(3);
        }
        assertThat(turns).isBetween(3, 15);
        assertThat(rig.stood).isEmpty();
        assertThat(usedFixes()).hasSize(4).endsWith(fix(199_980, "V"));
    }

    @ParameterizedTest
    @CsvSource({"5, 1800000000", "1800000000, 1700000000"})
    void takesAFixOnAnotherClockForAnAnchorWithNoTime(double ranges, double stamped) {
        rig.send(BESIDE, fix(stamped, "V"));
        rig.send(0, ranges, "n");
        rig.waitForAll(3);
        assertThat(rig.stood).containsExactly(fix(stamped, "V"));
        assertThat(rig.used).hasSize(1);
    }

    @Test
    void forgetsTheWaitingFixesOfAnAnchorThatIsRemoved() {
        rig.send(BESIDE, fix(1, "V"));
        rig.send(BESIDE, fix(1, "W"));
        rig.dropFixes("V");
        rig.send(0, 1, "n");
        rig.waitForAll(3);
        assertThat(usedFixes()).containsExactly(fix(1, "W"));
    }
}
