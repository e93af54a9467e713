package io.rangeflow.streams.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.simulation.NetworkKind;
import io.rangeflow.simulation.Scenario;
import io.rangeflow.simulation.Simulation;
import io.rangeflow.streams.internal.messages.Message;
import io.rangeflow.streams.internal.shards.Neighbours;
import io.rangeflow.streams.internal.shards.Turn;
import io.rangeflow.tracking.internal.input.Limits;
import io.rangeflow.tracking.internal.state.Shard;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TrackingTest {
    private static final long SECOND = 1_000_000;

    private final Simulation fleet = new Simulation(Scenario.defaults().withNodes(12));

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void givesTheSamePositionsIfItIsRebuiltFromItsStoreAtAnyPoint(int shards) {
        TrackingRig steady = new TrackingRig(shards);
        TrackingRig restarted = new TrackingRig(shards);
        List<TrackingRig> both = List.of(steady, restarted);
        both.forEach(this::putAnchors);
        while (fleet.time() < 8 * SECOND) {
            if (fleet.time() == 3 * SECOND) {
                both.forEach(rig -> rig.changes(Anchor.of("A1", 1, 1)).forEach(rig::send));
            }
            var round = fleet.nextRound();
            restarted.restart();
            both.forEach(rig -> rig.bundles(round, fleet.time()).forEach(rig::send));
        }
        assertThat(restarted.positions).hasSizeGreaterThan(500).containsExactlyInAnyOrderElementsOf(steady.positions);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void keepsEveryKindOfMeasurementThroughRestarts(int shards) {
        Simulation convoy = new Simulation(
                Scenario.of(NetworkKind.CONVOY).withDifferences(true).withOdometry(true));
        TrackingRig steady = new TrackingRig(shards);
        TrackingRig restarted = new TrackingRig(shards);
        while (convoy.time() < 6 * SECOND) {
            var round = convoy.nextMeasurements();
            restarted.restart();
            List.of(steady, restarted)
                    .forEach(rig -> rig.bundles(round, convoy.time()).forEach(rig::send));
        }
        assertThat(storedKinds(restarted)).contains('X');
        assertThat(restarted.rejects).isEmpty();
        assertSameResults(restarted, steady, shards);
        assertThat(restarted.positions)
                .filteredOn(position -> position.time() > 4 * SECOND)
                .hasSizeGreaterThan(100)
                .allMatch(position ->
                        position.fix().point().distanceTo(convoy.truth(position.node(), position.time())) < 1);
    }

    @Test
    void anAnchorThatWasPutAndHasDrivenOutOfItsFixesIsStillANodeAfterARestart() {
        Simulation convoy = new Simulation(Scenario.of(NetworkKind.CONVOY).withNodes(4));
        TrackingRig steady = new TrackingRig(1);
        TrackingRig restarted = new TrackingRig(1);
        List.of(steady, restarted)
                .forEach(rig -> rig.changes(Anchor.of("A1", 0, 0)).forEach(rig::send));
        while (convoy.time() < 14 * SECOND) {
            List<Measurement> round = convoy.nextMeasurements();
            round.removeIf(each -> each instanceof AnchorFix && each.node().equals("A1") && each.time() > 2 * SECOND);
            if (convoy.time() % SECOND == 0) {
                restarted.restart();
            }
            List.of(steady, restarted)
                    .forEach(rig -> rig.bundles(round, convoy.time()).forEach(rig::send));
        }
        assertThat(restarted.positions)
                .anyMatch(position -> position.node().equals("A1"))
                .containsExactlyInAnyOrderElementsOf(steady.positions);
    }

    /** Nothing fits in a turn, so every window and save goes in steps, and the task fails between any two. */
    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void givesEachPositionOnceIfItsWorkIsCutShortAndItFailsAtAnyStep(int shards) {
        ShortTurn turn = new ShortTurn();
        TrackingRig steady = new TrackingRig(shards);
        TrackingRig cut = new TrackingRig(shards, turn);
        Random random = new Random(shards);
        Set<Character> kindsAtFailures = new HashSet<>();
        Runnable oneTurn = () -> {
            turn.asked = false;
            turn.stepsLeft = random.nextInt(16) == 0 ? 4 * shards : 1;
            cut.resume();
        };
        cut.gossipBytes = 200;
        List.of(steady, cut).forEach(this::putAnchors);

        while (fleet.time() < 10 * SECOND) {
            var round = fleet.nextRound();
            List<Message> messages = steady.bundles(round, fleet.time());
            messages.forEach(steady::send);
            messages.forEach(cut::send);
            while (turn.asked) {
                oneTurn.run();
                Set<Character> kinds = storedKinds(cut);
                if (kindsAtFailures.addAll(kinds) || random.nextInt(100) == 0) {

                    cut.restart();
                    cut.send(messages.get(0));
                }
            }
            if (fleet.time() % (2 * SECOND) == SECOND) {
                List.of(steady, cut)
                        .forEach(rig -> rig.changes(Anchor.of("spare", 1, fleet.time() / 1e6))
                                .forEach(rig::send));
                kindsAtFailures.addAll(storedKinds(cut));
                cut.restart();
            }
        }

        assertThat(kindsAtFailures).contains('S', 'Z', 'C');
        assertThat(storedKinds(cut)).doesNotContain('S', 'Z', 'C');
        assertSameResults(cut, steady, shards);
    }

    /** Gossip that a shard need not wait for is used if it has come, so shards' results depend a little on timing. */
    private static void assertSameResults(TrackingRig disturbed, TrackingRig steady, int shards) {
        Function<Position, Object> same =
                position -> shards == 1 ? position : List.of(position.node(), position.time());
        assertThat(disturbed.positions.stream().map(same))
                .hasSizeGreaterThan(400)
                .containsExactlyInAnyOrderElementsOf(
                        steady.positions.stream().map(same).toList());
    }

    @Test
    void givesTheSamePositionsIfGossipComesInPieces() {
        TrackingRig whole = new TrackingRig(2);
        TrackingRig pieces = new TrackingRig(2);
        pieces.gossipBytes = 100;
        List.of(whole, pieces).forEach(this::putAnchors);

        while (fleet.time() < 2 * SECOND) {
            List<Message> messages = whole.bundles(fleet.nextRound(), fleet.time());
            List.of(whole, pieces).forEach(rig -> messages.forEach(rig::send));
        }

        assertThat(pieces.positions).hasSizeGreaterThan(100).containsExactlyInAnyOrderElementsOf(whole.positions);
    }

    /** The clock follows one node that is far ahead, until the others outvote it, and then comes to the same windows. */
    @Test
    void keepsNothingOfRejectedWindowsOrOfAWrongClock() {
        TrackingRig rig = new TrackingRig(1);
        putAnchors(rig);
        for (long time = 100 * SECOND; time < 101 * SECOND; time += SECOND / 10) {
            rig.bundles(List.of(new Range(Range.DEFAULT_FLEET, time, "wrong", "A1", 5, 0)), 0)
                    .forEach(rig::send);
        }
        assertThat(rig.positions).isNotEmpty();
        rig.positions.clear();

        runUntil(rig, 20 * SECOND);
        rig.bundles(List.of(Range.of(9000, "n1", "A1", 5)), fleet.time()).forEach(rig::send);
        rig.restart();
        runUntil(rig, 102 * SECOND);
        rig.send(rig.mark(200 * SECOND));

        assertThat(rig.positions)
                .isNotEmpty()
                .noneMatch(position -> position.node().equals("wrong") && position.time() < 100_800_000);
        assertThat(rig.rejects).anyMatch(reject -> "future".contentEquals(reject.getReason()));
        assertThat(storedKinds(rig)).doesNotContain('R', 'J', 'C');
    }

    @Test
    void keepsItsStoreFromGrowing() {
        TrackingRig rig = new TrackingRig(3);
        putAnchors(rig);
        runUntil(rig, 10 * SECOND);
        long early = rig.store.approximateNumEntries();
        runUntil(rig, 60 * SECOND);
        assertThat(rig.store.approximateNumEntries()).isLessThan(early * 3 / 2);
    }

    @Test
    void waitsForASilentShardForABoundedTimeAndThenKeepsUp() {
        TrackingRig rig = new TrackingRig(2);
        putAnchors(rig);
        runUntil(rig, SECOND);
        rig.network = message -> !(message instanceof Message.ForShard addressed)
                || addressed.to().index() == 0;
        runUntil(rig, Neighbours.PATIENCE * 1000);
        assertThat(latestOfShardZero(rig)).isLessThan(2 * SECOND);
        runUntil(rig, Neighbours.PATIENCE * 1000 + 5 * SECOND);
        assertThat(latestOfShardZero(rig)).isGreaterThan(fleet.time() - SECOND);
    }

    @Test
    void rejectsWhatComesForAFleetPastTheLimit() {
        TrackingRig rig = new TrackingRig(1);
        Anchor anchor = fleet.anchors().get(0);
        for (int other = 0; other < Limits.FLEETS; other++) {
            rig.changes(new Anchor("f" + other, "A", anchor.point(), 0, null)).forEach(rig::send);
        }
        assertThat(rig.rejects).isEmpty();
        var round = fleet.nextRound();
        rig.changes(anchor).forEach(rig::send);
        rig.bundles(round, 0).forEach(rig::send);
        assertThat(rig.rejects).hasSize(1 + round.size()).allMatch(reject -> "limit".contentEquals(reject.getReason()));
    }

    private static final class ShortTurn implements Turn {
        int stepsLeft;
        boolean asked;

        @Override
        public boolean isOver() {
            return stepsLeft-- <= 0;
        }

        @Override
        public boolean fits(long size) {
            return false;
        }

        @Override
        public void comeBack() {
            asked = true;
        }
    }

    private static Set<Character> storedKinds(TrackingRig rig) {
        Set<Character> kinds = new HashSet<>();
        try (var entries = rig.store.all()) {
            entries.forEachRemaining(entry -> kinds.add((char) entry.key.get()[0]));
        }
        return kinds;
    }

    private void putAnchors(TrackingRig rig) {
        fleet.anchors().forEach(anchor -> rig.changes(anchor).forEach(rig::send));
    }

    private void runUntil(TrackingRig rig, long time) {
        while (fleet.time() < time) {
            rig.bundles(fleet.nextRound(), fleet.time()).forEach(rig::send);
        }
    }

    private static long latestOfShardZero(TrackingRig rig) {
        return rig.positions.stream()
                .filter(position -> Shard.of(position.node(), 2) == 0)
                .mapToLong(Position::time)
                .max()
                .orElseThrow();
    }
}
