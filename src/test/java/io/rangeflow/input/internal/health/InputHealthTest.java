package io.rangeflow.input.internal.health;

import static org.assertj.core.api.Assertions.assertThat;

import io.rangeflow.input.internal.health.HealthReport.Arrivals;
import io.rangeflow.input.internal.health.HealthReport.Connection;
import io.rangeflow.input.internal.health.HealthReport.Finding;
import io.rangeflow.input.internal.health.HealthReport.Kind;
import io.rangeflow.input.internal.health.HealthReport.Rejects;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.model.TimeDifference;
import io.rangeflow.model.Times;
import io.rangeflow.tracking.Tracker;
import io.rangeflow.tracking.TrackingOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InputHealthTest {
    private static final long START = Times.micros(1_800_000_007);
    private static final long TICK = 100_000;
    private static final List<Anchor> ANCHORS =
            List.of(Anchor.of("A1", 0, 0), Anchor.of("A2", 8, 0), Anchor.of("A3", 8, 6), Anchor.of("A4", 0, 6));

    private long now = START;
    private final InputHealth health = new InputHealth(() -> now);

    @BeforeEach
    void placeAnchors() {
        ANCHORS.forEach(health::putAnchor);
    }

    /** What a node at (2.5, 1.8) measures now. */
    private List<Range> round(String node) {
        return ANCHORS.stream()
                .map(anchor -> new Range(
                        "default", now, node, anchor.id(), anchor.point().distanceTo(Point.of(2.5, 1.8)), 0))
                .toList();
    }

    private void during(double seconds, Runnable eachTick) {
        for (long end = now + Times.micros(seconds); now < end; now += TICK) {
            eachTick.run();
        }
    }

    private void send(Range range) {
        health.received(range, "gw", now);
    }

    private void sendLate(Range range) {
        send(range);
        health.rejected(range, "late", "its window had closed");
    }

    private static Range shifted(Range range, double seconds) {
        return new Range(
                range.fleet(), range.time() + Times.micros(seconds), range.node(), range.peer(), range.distance(), 0);
    }

    private static Range with(Range range, String peer, double factor) {
        return new Range(range.fleet(), range.time(), range.node(), peer, range.distance() * factor, 0);
    }

    @Test
    void aFleetWithTimeDifferencesAloneIsWell() {
        during(
                20,
                () -> Stream.of("A2", "A3", "A4")
                        .forEach(peer -> health.received(
                                new TimeDifference("default", now, "tag", peer, "A1", 1, 0), "gw", now)));
        assertThat(health.report().findings()).isEmpty();
    }

    @Test
    void odometryAloneLocatesNobody() {
        during(20, () -> health.received(new Odometry("default", now, "tag", 0.1, 0), "gw", now));
        only(Kind.NO_RANGES, "gw");
    }

    @Test
    void anAnchorIsKnownByItsFixesAndTheirClockIsWatched() {
        during(20, () -> {
            round("tag").forEach(this::send);
            send(new Range("default", now, "tag", "V", 3, 0));
            health.received(new AnchorFix(Anchor.of("V", 5, 3), now + 18_000_000, 0.05), "gnss", now);
        });
        assertThat(only(Kind.CLOCK, "gnss")).contains("18 s ahead");
        assertThat(health.report().fleets().get(0).unknownPeers()).isEmpty();
    }

    private String only(Kind kind, String... devices) {
        assertThat(health.report().findings()).extracting(Finding::kind).containsExactly(kind);
        Finding finding = health.report().findings().get(0);
        assertThat(finding.devices()).containsExactly(devices);
        return finding.problem() + " " + finding.cure();
    }

    @Test
    void soundInputHasNoFindingsAndShowsItsRateDelayAndOffset() {
        during(40, () -> round("tag").forEach(range -> send(shifted(range, now / TICK % 5 == 0 ? -2.125 : -2))));

        assertThat(health.report().findings()).isEmpty();
        HealthReport.Fleet fleet = health.report().fleets().get(0);
        assertThat(fleet.ranges()).isEqualTo(1600);
        assertThat(fleet.sources()).containsExactly(new Arrivals("gw", 40, 0.125, -2.0));
    }

    @ParameterizedTest
    @CsvSource({"1000, --unit mm", "100, --unit cm", "0.001, --anchor-unit mm"})
    void aWrongUnitNamesTheOneNodeThatHasItUntilItIsMended(double factor, String cure) {
        during(1, () -> {
            round("sound").forEach(this::send);
            round("cart").forEach(range -> send(with(range, range.peer(), factor)));
        });
        assertThat(only(Kind.UNIT, "cart")).contains("cart (by gw)", cure);

        during(2, () -> round("cart").forEach(this::send));
        assertThat(health.report().findings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"a3", "3", "A03", "anchor_3"})
    void aMisspeltAnchorIsNamedWithItsRightSpelling(String typed) {
        during(
                12,
                () -> round("tag")
                        .forEach(range -> send(with(range, range.peer().replace("A3", typed), 1))));

        assertThat(only(Kind.MISSPELT_ANCHOR, typed, "A3")).contains("Spell");
    }

    @Test
    void aNodeThatIsNumberedLikeAnAnchorIsNoSlipAndNorIsOneThatIsOnlyRangedTo() {
        during(12, () -> {
            round("3").forEach(this::send);
            send(new Range("default", now, "3", "quiet", 2, 0));
        });

        assertThat(health.report().findings()).isEmpty();
    }

    @Test
    void anAnchorThatIsNeverHeardIsNamedAfterAWhileUnlessAnotherInstanceHearsIt() {
        during(5, () -> round("tag").subList(0, 3).forEach(this::send));
        assertThat(health.report().findings()).isEmpty();

        during(6, () -> round("tag").subList(0, 3).forEach(this::send));
        assertThat(only(Kind.UNHEARD_ANCHORS, "A4")).contains("power");
        assertThat(health.report().fleets().get(0).unheardAnchors()).containsExactly("A4");

        List<Position> elsewhere = new ArrayList<>();
        Tracker tracker = new Tracker(TrackingOptions.defaults(), elsewhere::add, rejection -> {});
        ANCHORS.forEach(tracker::putAnchor);
        during(3, () -> round("far").forEach(tracker::accept));
        elsewhere.forEach(position -> health.located(position, now));
        assertThat(health.report().findings()).isEmpty();
    }

    @Test
    void peersThatAreNoAnchorsAreListedToBePlaced() {
        during(1, () -> round("tag").forEach(range -> send(with(range, "x" + range.peer(), 1))));
        assertThat(only(Kind.UNKNOWN_PEERS, "xA1", "xA2", "xA3", "xA4")).contains("no range names A1, A2, A3, A4");

        ANCHORS.forEach(anchor -> health.removeAnchor("default", anchor.id()));
        assertThat(only(Kind.NO_ANCHORS, "xA1", "xA2", "xA3", "xA4")).contains("--anchors");
    }

    @Test
    void rangesInAnotherFleetThanTheAnchorsSaySoForBoth() {
        send(new Range("yard", now, "tag", "A1", 3, 0));

        assertThat(health.report().of("yard").findings())
                .singleElement()
                .extracting(Finding::cure)
                .asString()
                .contains("--fleet");
        assertThat(health.report().of("default").findings())
                .singleElement()
                .extracting(Finding::problem)
                .asString()
                .contains("only for yard");
    }

    @Test
    void aGatewayThatIsBehindIsNamedByItsNodesWithTheOffsetAndTheFlags() {
        during(4, () -> {
            round("tag").forEach(this::send);
            round("cart").forEach(range -> sendLate(shifted(range, -3)));
        });

        assertThat(only(Kind.CLOCK, "cart")).contains("3.0 s behind", "late", "--stamp-on-arrival", "--grace 4s");
    }

    @ParameterizedTest
    @CsvSource({"-3, 3.0 s behind", "3, 3.0 s ahead of", "-1800000000, a clock of their own"})
    void ofTwoGatewaysThatDisagreeTheOneThatDiffersFromOurClockIsNamedByItsAnchors(double offset, String words) {
        during(4, () -> {
            round("tag").subList(0, 2).forEach(this::send);
            round("tag").subList(2, 4).forEach(range -> send(shifted(range, offset)));
        });

        assertThat(only(Kind.CLOCK, "A3", "A4"))
                .contains(words, "--stamp-on-arrival")
                .doesNotContain("--grace");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 10})
    void aGatewayThatFlushesIsNamedWithTheGraceThatWouldCoverIt(int ticksHeldBack) {
        List<Range> held = new ArrayList<>();
        during(25, () -> {
            round("tag").forEach(this::send);
            held.addAll(round("cart"));
            if (held.size() == 400) {
                List<Range> flushed = held.subList(0, 400 - 4 * ticksHeldBack);
                flushed.forEach(this::sendLate);
                flushed.clear();
            }
        });

        assertThat(only(Kind.LATE, "cart")).contains("9.9 s", "--grace 11s");
    }

    @Test
    void aClockThatRestartedIsNotAMatterOfGrace() {
        during(40, () -> round("tag").forEach(range -> sendLate(shifted(range, -5000))));

        assertThat(only(Kind.LATE, "A1", "A2", "A3", "A4", "tag"))
                .contains("already been tracked")
                .doesNotContain("--grace");
    }

    @Test
    void aLogSentFasterThanItWasRecordedIsNoWrongClock() {
        during(
                10,
                () -> round(now - START < 5_000_000 ? "early" : "later")
                        .forEach(range -> send(shifted(range, 9 * Times.seconds(now - START) - 5000))));

        assertThat(health.report().findings()).isEmpty();
    }

    @Test
    void rejectsAreCountedByReasonWithAnExampleAndAreAFindingWhileTheyLast() {
        health.rejected("serial:x", "boot", "undecodable", "it is in no known layout");
        health.rejected("serial:x", "A1 4.2", "undecodable", "it is in no known layout");
        assertThat(only(Kind.REJECTED, "serial:x")).contains("\"A1 4.2\"", "no known layout");

        during(16, () -> round("tag").forEach(this::send));
        health.rejected(round("tag").get(0), "future", "it is ahead");
        assertThat(only(Kind.REJECTED, "tag")).contains("future", "--stamp-on-arrival");
        assertThat(health.report().rejects())
                .containsExactly(new Rejects("undecodable", 2, "A1 4.2", "it is in no known layout"));
    }

    @Test
    void silenceSaysWhetherAnythingEverCame() {
        assertThat(only(Kind.NO_RANGES)).contains("yet", "--input");

        send(round("tag").get(0));
        now += Times.micros(45);
        assertThat(only(Kind.NO_RANGES, "gw")).contains("45 s");
    }

    @Test
    void aSourceThatIsDownOrDropsSaysSo() {
        health.watch(() -> List.of(new Connection("serial:x", Connection.State.DOWN, "it is gone; plug it in", 0)));
        during(2, () -> round("tag").forEach(this::send));
        assertThat(only(Kind.SOURCE_DOWN, "serial:x")).contains("it is gone.", "Plug it in.");

        health.watch(() -> List.of(new Connection("udp://y", Connection.State.UP, null, 70)));
        during(2, () -> round("tag").forEach(this::send));
        assertThat(only(Kind.DROPPED, "udp://y")).contains("70", "--input-limit");
    }
}
