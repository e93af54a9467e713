package io.rangeflow.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Bounds;
import io.rangeflow.model.Covariance;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.model.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Ranges that are valid one by one and absurd together, among anchors that come, go and coincide. */
class NonsenseTest {
    private static final double[] LENGTHS = {0, 1e-9, 1, 5, 5, 30, 1e3, 1e5};
    private static final double[] SIGMAS = {0, 0, 0, 0, 1e-6, 0.1, 1e3};
    private static final long[] PAUSES = {0, 0, 1, 1_000, 20_000, 20_000, 100_000, 900_000};

    @ParameterizedTest
    @EnumSource(Estimator.class)
    void neverGivesANumberThatIsNotFiniteAndRecoversAfterwards(Estimator estimator) {
        for (int seed = 0; seed < 150; seed++) {
            Random random = new Random(seed);
            TrackingOptions options = TrackingOptions.defaults().withEstimator(estimator);
            options = seed % 5 == 0 ? options.withHeight(1) : options;
            options = seed % 7 == 0 ? options.withBounds(new Bounds(Point.of(-9, -9), Point.of(20, 20))) : options;
            List<Position> positions = new ArrayList<>();
            Tracker tracker = new Tracker(options, positions::add, rejection -> {});

            long end = feedNonsense(tracker, random);
            feedSense(tracker, end);

            assertThat(positions).as("seed " + seed).allMatch(NonsenseTest::isFinite);
            Position last = positions.stream()
                    .filter(p -> p.node().equals("d0"))
                    .reduce((a, b) -> b)
                    .orElseThrow();
            assertThat(last.status()).as("seed " + seed).isIn(Status.GOOD, Status.AMBIGUOUS);
            assertThat(last.fix().point().horizontalDistanceTo(Point.of(3, 4)))
                    .as("seed " + seed)
                    .isLessThan(1);
        }
    }

    private static long feedNonsense(Tracker tracker, Random random) {
        long time = 0;
        boolean solid = random.nextBoolean();
        int devices = 3 + random.nextInt(8);
        for (int step = 0; step < 400; step++) {
            String a = "d" + random.nextInt(devices);
            String b = "d" + random.nextInt(devices);
            time += random.nextInt(200) == 0 ? 40_000_000 : PAUSES[random.nextInt(PAUSES.length)];
            if (step < 3 || random.nextInt(60) == 0) {
                double x = length(random);
                tracker.putAnchor(
                        solid ? Anchor.of(a, x, length(random), length(random)) : Anchor.of(a, x, length(random)));
            } else if (random.nextInt(90) == 0) {
                tracker.removeAnchor(Range.DEFAULT_FLEET, a);
            }
            tracker.accept(
                    new Range(Range.DEFAULT_FLEET, time, a, b, length(random), SIGMAS[random.nextInt(SIGMAS.length)]));
        }
        tracker.flush();
        for (int k = 0; k < devices; k++) {
            tracker.removeAnchor(Range.DEFAULT_FLEET, "d" + k);
        }
        return time;
    }

    private static void feedSense(Tracker tracker, long after) {
        List<Anchor> anchors =
                List.of(Anchor.of("A", 0, 0), Anchor.of("B", 10, 0), Anchor.of("C", 10, 10), Anchor.of("D", 0, 10));
        anchors.forEach(tracker::putAnchor);
        for (int step = 10; step < 400; step++) {
            for (Anchor anchor : anchors) {
                double distance = anchor.point().distanceTo(Point.of(3, 4));
                tracker.accept(new Range(Range.DEFAULT_FLEET, after + step * 100_000L, "d0", anchor.id(), distance, 0));
            }
        }
        tracker.flush();
    }

    private static double length(Random random) {
        return LENGTHS[random.nextInt(LENGTHS.length)];
    }

    private static boolean isFinite(Position position) {
        Fix fix = position.fix();
        if (position.diagnostics() != null) {
            double sum = position.diagnostics().sigma()
                    + position.diagnostics().offset()
                    + position.diagnostics().scale();
            if (!Double.isFinite(sum
                    + position.diagnostics().links().stream()
                            .mapToDouble(l -> l.residual() + l.weight())
                            .sum())) {
                return false;
            }
        }
        if (fix == null) {
            return true;
        }
        Covariance c = fix.covariance();
        return c.xx() >= 0
                && c.yy() >= 0
                && c.zz() >= 0
                && DoubleStream.of(
                                fix.point().distanceTo(fix.velocity()),
                                fix.accuracy(),
                                c.xx(),
                                c.xy(),
                                c.yy(),
                                c.xz(),
                                c.yz(),
                                c.zz())
                        .allMatch(Double::isFinite);
    }
}
