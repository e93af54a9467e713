package io.rangeflow.tracking;

import static io.rangeflow.tracking.Scene.circle;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Diagnostics;
import io.rangeflow.model.Point;
import io.rangeflow.model.Range;
import io.rangeflow.model.Status;
import io.rangeflow.simulation.Scenario;
import io.rangeflow.simulation.Simulation;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LearningTest {
    private static Scene lap() {
        return Scene.square(40).node("tag", circle(22, 18, 15, 2));
    }

    @ParameterizedTest
    @CsvSource({
        "1,2,5,0.1,0.05",
        "2,2,5,0.1,0.15",
        "3,3,5,0.1,0.05",
        "4,2,1,0.1,0.05",
        "5,2,20,0.1,0",
        "6,2,5,0.5,0.05",
        "7,2,5,0.02,0.05"
    })
    void theAccuracyRadiusHoldsTheTruthAboutAsOftenAsItSays(
            long seed, int dimensions, double rate, double noise, double blocked) {
        Scenario scenario = Scenario.defaults().withSeed(seed).withDimensions(dimensions);

        Run run = Run.of(new Simulation(scenario.withRate(rate).withNoise(noise).withBlocked(blocked)), 30);

        assertThat(run.after(5).held()).isBetween(0.90, 0.99);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.5, 2})
    void learnsTheNoise(double noise) {
        assertThat(lap().noise(noise).run(60).lastDiagnostics().sigma()).isCloseTo(noise, withinPercentage(25));
    }

    @ParameterizedTest
    @CsvSource({"0,1", "0.5,1", "0,1.08", "-0.3,0.97"})
    void learnsOffsetAndScale(double offset, double scale) {
        Scene biased = lap().radio((t, node, peer, distance) -> scale * distance + offset);
        Run run = biased.run(90);
        Run uncorrected = biased.options(
                        TrackingOptions.defaults().withRangeOffset(0).withRangeScale(1))
                .run(90);

        Diagnostics learnt = run.lastDiagnostics();
        for (double distance : new double[] {20, 40}) {
            assertThat(learnt.scale() * distance + learnt.offset()).isCloseTo(scale * distance + offset, within(0.08));
        }
        assertThat(run.after(30).errors().getAverage())
                .isLessThan(Math.max(0.06, uncorrected.after(30).errors().getAverage() / 2));
    }

    @Test
    void learnsNoBiasThatTheGeometryCannotTell() {
        Run run = new Scene()
                .anchor(0, 0)
                .anchor(10, 0)
                .node("tag", circle(5, 8, 3, 1))
                .run(60);

        assertThat(run.lastDiagnostics().offset()).isCloseTo(0, within(0.05));
        assertThat(run.lastDiagnostics().scale()).isCloseTo(1, within(0.005));
    }

    @Test
    void optionsOverrideWhatWouldBeLearnt() {
        TrackingOptions given =
                TrackingOptions.defaults().withSigma(0.7).withRangeOffset(0.2).withRangeScale(1.5);

        Run run = lap().options(given)
                .radio((t, node, peer, distance) -> 1.5 * distance + 0.2)
                .run(20);

        assertThat(run.lastDiagnostics())
                .extracting(Diagnostics::sigma, Diagnostics::offset, Diagnostics::scale)
                .containsExactly(0.7, 0.2, 1.5);
        assertThat(run.after(3).errors().getAverage()).isLessThan(0.3);
    }

    @Test
    void aLowAgilitySmoothsANodeThatStandsStill() {
        Scene still = Scene.square(10).noise(0.2).node("tag", t -> Point.of(4, 4));

        double loose = still.options(TrackingOptions.defaults().withAgility(5))
                .run(30)
                .after(15)
                .errors()
                .getAverage();
        double stiff = still.options(TrackingOptions.defaults().withAgility(0.01))
                .run(30)
                .after(15)
                .errors()
                .getAverage();
        double learnt = still.options(TrackingOptions.defaults())
                .run(30)
                .after(15)
                .errors()
                .getAverage();

        assertThat(stiff).isLessThan(loose / 3);
        assertThat(learnt).isLessThan(loose / 2);
    }

    @Test
    void followsANodeThatSetsOffAfterStandingForMinutes() {
        Run run = Scene.square(30)
                .node("tag", t -> Point.of(3 + 2 * Math.max(t - 180, 0), 12))
                .run(190);

        assertThat(run.after(180).errors().getMax()).isLessThan(1);
        assertThat(run.after(183).errors().getAverage()).isLessThan(0.1);
        assertThat(run.faults()).isEmpty();
    }

    @Test
    void takesKnownOffsetsFromTheAnchors() {
        Scene scene = new Scene().anchor(0, 0).anchor(10, 0);
        scene.anchor(new Anchor(Range.DEFAULT_FLEET, "slow", Point.of(5, 9), 4, null));

        Run run = scene.node("tag", circle(5, 3, 1, 0.5))
                .radio((t, node, peer, distance) -> peer.equals("slow") ? distance + 4 : distance)
                .run(10);

        assertThat(run.after(1).errors().getAverage()).isLessThan(0.08);
    }

    @ParameterizedTest
    @CsvSource({"0.25,0.5", "1,0.15", "25,0.04", "200,0.02"})
    void handlesOneToEightHundredRangesASecond(double hertz, double error) {
        Run run = Scene.square(20)
                .hertz(hertz)
                .node("tag", circle(10, 10, 6, 0.4))
                .run(60)
                .after(20);

        assertThat(run.errors().getAverage()).isLessThan(error);
        assertThat(run.statuses()).contains(Status.GOOD).doesNotContain(Status.LOST, Status.FAULTY);
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 100, 1000, 3000})
    void countsEachRangeAtItsOwnInstantWhateverTheWindow(int millis) {
        Run run = lap().options(TrackingOptions.defaults().withWindow(Duration.ofMillis(millis)))
                .run(30)
                .after(6);

        assertThat(run.errors().getAverage()).isLessThan(0.12);
        assertThat(run.fixes().stream()
                        .mapToDouble(fix -> fix.velocity().distanceTo(Point.of(0, 0)))
                        .average())
                .hasValueCloseTo(2.0, within(0.2));
    }
}
