package io.rangeflow.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import io.rangeflow.model.Measurement;
import io.rangeflow.model.Point;
import io.rangeflow.model.Status;
import io.rangeflow.model.Times;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MovingAnchorsTest {
    /** A vehicle's place in a convoy that winds along at 10 m/s, and in which it drifts a little. */
    private static DoubleFunction<Point> inConvoy(double ahead, double aside, double phase) {
        return t -> {
            double along = 10 * t + ahead + 2 * Math.sin(t / 7 + phase);
            return Point.of(along, 25 * Math.sin(along / 120) + aside + Math.sin(t / 5 + 2 * phase));
        };
    }

    static Scene convoy(long seed) {
        Random random = new Random(seed);
        Scene scene = new Scene()
                .seed(seed)
                .noise(0.1)
                .movingAnchor(inConvoy(40, 0, 0))
                .movingAnchor(inConvoy(-35, 18, 1))
                .movingAnchor(inConvoy(-30, -20, 2));
        for (int k = 0; k < 10; k++) {
            scene.node(
                    "n" + k,
                    inConvoy(-40 + 80 * random.nextDouble(), -15 + 30 * random.nextDouble(), 6 * random.nextDouble()));
        }
        return scene;
    }

    @ParameterizedTest
    @CsvSource({"1, 5, 0.02", "2, 10, 0.02", "3, 1, 0.02"})
    void aConvoyIsTrackedAKilometreFromItsStart(long seed, double fixesASecond, double fixSigma) {
        Run run = convoy(seed).fixes(fixesASecond, fixSigma, t -> true).run(110).after(5);

        assertThat(run.positions().get(run.positions().size() - 1).fix().point().x())
                .isGreaterThan(1000);
        assertThat(run.errors().getAverage()).isLessThan(0.3);
        assertThat(run.held()).isBetween(0.9, 0.99);
        assertThat(run.shareOf(Status.GOOD)).isGreaterThan(0.95);
        assertThat(run.faults()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"5, 0.1, 0.2, 0.7", "1, 1, 1, 7"})
    void roughFixesWidenTheRadius(double fixesASecond, double fixSigma, double least, double most) {
        Run run = convoy(4).fixes(fixesASecond, fixSigma, t -> true).run(40).after(10);

        assertThat(run.held()).isGreaterThan(0.9);
        assertThat(run.misled()).isLessThan(0.01);
        assertThat(run.medianRadius()).isBetween(least, most);
    }

    @Test
    void aConvoyInATunnelSaysThatItIsUnanchoredAndIsFoundAgain() {
        Run run = convoy(1).fixes(5, 0.02, t -> t < 8 || t > 16).run(26).of("n3");

        assertThat(run.misled()).isZero();
        assertThat(run.during(11, 16).statuses()).containsExactly(Status.UNANCHORED);
        assertThat(run.after(19).statuses()).containsExactly(Status.GOOD);
        assertThat(run.after(19).errors().getMax()).isLessThan(0.6);
    }

    @Test
    void oneAnchorThatFliesRoundLocatesStillTagsWithTwoFixedOnes() {
        Run run = new Scene()
                .anchor(0, 0)
                .anchor(30, 0)
                .movingAnchor(Scene.circle(15, 30, 12, 4))
                .node("a", t -> Point.of(10, 8))
                .run(40)
                .after(4);

        assertThat(run.errors().getMax()).isLessThan(0.3);
        assertThat(run.shareOf(Status.GOOD)).isGreaterThan(0.95);
    }

    @Test
    void aVehicleThatLosesItsFixesIsTrackedByItsRangesUntilTheyReturn() {
        Scene scene = Scene.square(30)
                .movingAnchor(Scene.circle(15, 15, 10, 2))
                .node("a", Scene.circle(12, 15, 4, 1))
                .fixes(5, 0.02, t -> t < 20 || t > 40);
        List<Measurement> measured = new ArrayList<>(scene.measure(60));
        measured.addAll(Scene.square(30).node("V1", Scene.circle(15, 15, 10, 2)).measure(60));
        measured.sort(Comparator.comparingLong(Measurement::time));
        Run run = Run.of(TrackingOptions.defaults(), scene.anchors(), measured, scene::truth);

        assertThat(run.of("a").after(2).errors().getMax()).isLessThan(0.3);
        assertThat(run.of("V1").positions())
                .allMatch(position -> position.time() > Times.micros(22) && position.time() < Times.micros(40.3));
        assertThat(run.of("V1").after(25).errors().getMax()).isLessThan(0.3);
    }

    @Test
    void anAnchorThatIsSetDownElsewhereStandsWhereEachFixPutsIt() {
        Scene scene = new Scene()
                .anchor(0, 0)
                .anchor(20, 0)
                .movingAnchor(t -> t < 30 ? Point.of(0, 20) : Point.of(22, 18))
                .fixes(1 / 30.0, 0, t -> true)
                .node("a", Scene.circle(10, 10, 4, 1));
        Run run = scene.run(59).after(5);

        assertThat(run.errors().getMax()).isLessThan(0.4);
        assertThat(run.positions()).allMatch(position -> position.node().equals("a"));
    }
}
